format: jb-book
root: book/index
parts:
  - caption: The five texts
    chapters:
      - file: notebooks/competition/index
        sections:
          - file: notebooks/competition/proposition_1
          - file: notebooks/competition/proposition_3
          - file: notebooks/competition/proposition_5
      - file: notebooks/guild/index
        sections:
          - file: notebooks/guild/flowers
          - file: notebooks/guild/theorem_3_3
          - file: notebooks/guild/theorem_4_4
          - file: notebooks/guild/theorem_4_6
          - file: notebooks/guild/theorem_4_7
          - file: notebooks/guild/theorem_4_8
          - file: notebooks/guild/theorem_4_9
          - file: notebooks/guild/theorem_4_10
          - file: notebooks/guild/theorem_5_2
          - file: notebooks/guild/theorem_5_6
          - file: notebooks/guild/theorem_5_8
          - file: notebooks/guild/who_helps_whom
      - file: notebooks/lattice_gas/index
        sections:
          - file: notebooks/lattice_gas/theorem_3_1
          - file: notebooks/lattice_gas/theorem_3_2
          - file: notebooks/lattice_gas/theorem_4_1
          - file: notebooks/lattice_gas/theorem_4_2
          - file: notebooks/lattice_gas/theorem_5_1
          - file: notebooks/lattice_gas/theorem_7_1
          - file: notebooks/lattice_gas/theorem_7_2
          - file: notebooks/lattice_gas/theorem_8_1
          - file: notebooks/lattice_gas/stochastic
      - file: notebooks/robber/index
        sections:
          - file: notebooks/robber/theorem_3_3
          - file: notebooks/robber/theorem_3_6
          - file: notebooks/robber/theorem_4_1
          - file: notebooks/robber/theorem_4_2
          - file: notebooks/robber/theorem_4_3
          - file: notebooks/robber/theorem_4_4
          - file: notebooks/robber/full_diagram
      - file: notebooks/facultative/index
        sections:
          - file: notebooks/facultative/theorem_1_1
          - file: notebooks/facultative/theorem_2_1
          - file: notebooks/facultative/theorem_2_2
          - file: notebooks/facultative/theorem_2_3
          - file: notebooks/facultative/theorem_2_4
          - file: notebooks/facultative/theorem_2_5
          - file: notebooks/facultative/theorem_2_6
          - file: notebooks/facultative/theorem_2_7
          - file: notebooks/facultative/theorem_3_1
          - file: notebooks/facultative/theorem_3_2
          - file: notebooks/facultative/theorem_3_3
          - file: notebooks/facultative/theorem_3_4
  - caption: Summing up
    chapters:
      - file: notebooks/comparison/index
      - file: book/errata
      - file: book/ledger
  - caption: Guide
    chapters:
      - file: book/guide/getting_started
      - file: book/guide/figures
      - file: book/guide/explorers
      - file: notebooks/guide/change_a_model
      - file: notebooks/guide/your_own_model
      - file: notebooks/guide/your_own_network
      - file: book/guide/field_files
      - file: book/guide/checking
      - file: book/guide/numerics
      - file: book/guide/speed
      - file: book/guide/glossary
      - file: book/guide/api
      - file: book/guide/contributing
      - file: book/guide/publishing
      - file: book/guide/adding_a_paper
      - file: book/sources
