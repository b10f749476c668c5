# Both hooks run the cfg-lsp on PATH: pre-commit cannot build a Cargo workspace.
- id: cfg-lsp-check
  name: cfg-lsp check
  description: Check context-free grammars and run their accept and reject lines
  entry: cfg-lsp check
  language: system
  files: \.(p?cfg|[aeg]?bnf)$
  exclude: (^|/)(setup|\.bumpversion)\.cfg$
- id: cfg-lsp-fmt
  name: cfg-lsp fmt
  description: Format context-free grammars
  entry: cfg-lsp fmt
  language: system
  files: \.(p?cfg|[aeg]?bnf)$
  exclude: (^|/)(setup|\.bumpversion)\.cfg$
