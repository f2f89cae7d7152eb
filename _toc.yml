format: jb-book
root: chapters/index
parts:
  - caption: The idea
    chapters:
      - file: chapters/introduction
      - file: chapters/model
      - file: chapters/outcomes
      - file: chapters/explorer
  - caption: The paper's experiments
    chapters:
      - file: chapters/imitation
      - file: chapters/reach
      - file: chapters/thresholds
      - file: chapters/placement
      - file: chapters/stricter-rules
      - file: chapters/neighbourhoods
      - file: chapters/definition
      - file: chapters/scope
      - file: chapters/discussion
  - caption: Does it hold up?
    chapters:
      - file: chapters/verdicts
      - file: chapters/unequal
      - file: chapters/theory
      - file: chapters/scorecard
      - file: chapters/readings
      - file: chapters/size
      - file: chapters/misfit-gain
      - file: chapters/degree
      - file: chapters/fair-comparisons
      - file: chapters/sensitivity
  - caption: Make it yours
    chapters:
      - file: chapters/start
      - file: chapters/own-assumptions
      - file: chapters/own-rule
      - file: chapters/own-network
  - caption: Look it up
    chapters:
      - file: chapters/glossary
      - file: chapters/appendices
        sections:
          - file: chapters/design
          - file: chapters/verification
          - file: chapters/uncertainty
          - file: chapters/odd
          - file: chapters/calibration
          - file: chapters/regression
          - file: chapters/equal-effort
          - file: chapters/robustness
          - file: chapters/stylized-facts
          - file: chapters/grids-g-to-j
          - file: chapters/grids-k-and-l
          - file: chapters/reproducibility
      - file: chapters/find
      - file: chapters/api
      - file: chapters/references
