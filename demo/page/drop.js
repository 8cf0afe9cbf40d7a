// The ways in which files and URLs reach the page. Each calls `take` with a list that is not empty.

/** Hears what is dropped or pasted anywhere but into a text field. */
export function onDrop(take) {
  const highlight = (isOn) => document.body.classList.toggle('dropping', isOn);

  function receive(event, transfer) {
    const inputs = transfer.files.length ? [...transfer.files] : urlsIn(transfer);
    if (!inputs.length) return;
    event.preventDefault();
    take(inputs);
  }

  addEventListener('dragover', (event) => {
    event.preventDefault();
    highlight(true);
  });
  addEventListener('dragleave', ({ relatedTarget }) => highlight(relatedTarget !== null));
  addEventListener('drop', (event) => {
    highlight(false);
    receive(event, event.dataTransfer);
  });
  addEventListener('paste', (event) => {
    if (event.target.type !== 'text') receive(event, event.clipboardData);
  });
}

export function onChoose(button, fileInput, take) {
  button.onclick = () => fileInput.click();
  fileInput.onchange = () => {
    if (fileInput.files.length) take([...fileInput.files]);
    fileInput.value = ''; // So that the same file can be chosen again.
  };
}

function urlsIn(transfer) {
  const text = transfer.getData('text/uri-list') || transfer.getData('text/plain');
  return text.split(/\s+/).filter((word) => /^https?:\/\//i.test(word));
}
