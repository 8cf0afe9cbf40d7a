// Names the reference's modules as users import them, and sorts the main entry's exports by the folder that they are in.
import { Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';

const CATEGORY_OF_FOLDER = {
  datasource: 'Data sources',
  decoders: 'Decoders',
  extractors: 'Extractors',
  model: 'Values',
  player: 'Player',
  queue: 'Media sources',
  reader: 'Reading',
  renderers: 'Outputs',
  source: 'Media sources',
  'source/ads': 'Ads',
  trackselection: 'Track selection',
  web: 'In a page',
};

/** Such as `exowasm/cache in Node` for `node-cache`, which then lists only what differs from `exowasm/cache`. */
function nameOfEntry(fileName) {
  const [, node, subpath] = /^(node-?)?(?:index)?(.*)$/.exec(fileName);
  return `exowasm${subpath && `/${subpath}`}${node ? ' in Node' : ''}`;
}

function categoryOf(symbol) {
  const path = symbol.declarations[0].getSourceFile().fileName.split('/src/').at(-1);
  const folder = Object.keys(CATEGORY_OF_FOLDER).findLast((name) => path.startsWith(`${name}/`));
  return CATEGORY_OF_FOLDER[folder] ?? 'Start here';
}

export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
    const entries = context.project.getChildrenByKind(ReflectionKind.Module);
    for (const entry of entries) entry.name = nameOfEntry(entry.name);
    for (const member of entries.find(({ name }) => name === 'exowasm').children) {
      const text = categoryOf(context.getSymbolFromReflection(member));
      (member.comment ??= new Comment()).blockTags.push(new CommentTag('@category', [{ kind: 'text', text }]));
    }
  });
}
