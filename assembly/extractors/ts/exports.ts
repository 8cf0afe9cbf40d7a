// The host's side of these parsers.
