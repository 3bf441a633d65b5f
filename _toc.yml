format: jb-book
root: book/index
parts:
  - caption: The five texts
    chapters:
      - file: notebooks/competition/index
      - file: notebooks/guild/index
      - file: notebooks/lattice_gas/index
      - file: notebooks/robber/index
      - file: notebooks/facultative/index
  - caption: Guide
    chapters:
      - file: book/guide/getting_started
      - file: book/guide/checking
      - file: book/guide/numerics
      - file: book/guide/contributing
      - file: book/sources
