# For conda and Binder. The dependencies themselves are listed once, in pyproject.toml.
name: mutlib
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder reads only an exact version
  - pip
  - pip:
      - --editable .[book,lab]
