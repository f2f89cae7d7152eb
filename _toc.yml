format: jb-book
root: chapters/index
parts:
  - caption: The paper, replicated
    chapters:
      - file: chapters/model
      - file: chapters/outcomes
      - file: chapters/imitation
      - file: chapters/reach
      - file: chapters/thresholds
      - file: chapters/placement
  - caption: Reference
    chapters:
      - file: chapters/references
