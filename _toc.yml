format: jb-book
root: chapters/index
parts:
  - caption: The paper, replicated
    chapters:
      - file: chapters/introduction
      - file: chapters/model
      - file: chapters/outcomes
      - file: chapters/design
      - file: chapters/imitation
      - file: chapters/reach
      - file: chapters/thresholds
      - file: chapters/placement
      - file: chapters/stricter-rules
      - file: chapters/neighbourhoods
      - file: chapters/definition
      - file: chapters/scope
      - file: chapters/verification
      - file: chapters/discussion
  - caption: The paper's appendices
    chapters:
      - file: chapters/odd
      - file: chapters/calibration
      - file: chapters/regression
      - file: chapters/equal-effort
      - file: chapters/robustness
      - file: chapters/stylized-facts
      - file: chapters/grids-g-to-j
      - file: chapters/grids-k-and-l
      - file: chapters/reproducibility
  - caption: Do the numbers agree?
    chapters:
      - file: chapters/scorecard
  - caption: How far do the claims carry?
    chapters:
      - file: chapters/readings
      - file: chapters/size
      - file: chapters/misfit-gain
      - file: chapters/degree
      - file: chapters/fair-comparisons
      - file: chapters/sensitivity
      - file: chapters/uncertainty
      - file: chapters/verdicts
  - caption: Use it yourself
    chapters:
      - file: chapters/explorer
      - file: chapters/own-network
      - file: chapters/api
  - caption: Look it up
    chapters:
      - file: chapters/find
      - file: chapters/references
