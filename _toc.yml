# A number in a title is the paper's section. Our further checks stand under the chapter that they check.
format: jb-book
root: chapters/index
parts:
  - caption: The paper, section by section
    chapters:
      - {file: chapters/introduction, title: "1–2 Why do some industries stall?"}
      - {file: chapters/model, title: "3 How does the model work?"}
      - {file: chapters/outcomes, title: "4 What counts as a cascade?"}
      - {file: chapters/design, title: "5 How are the experiments set up?"}
      - file: chapters/imitation
        title: "6.1 Copying success, or the crowd?"
        sections:
          - file: chapters/fair-comparisons
      - file: chapters/reach
        title: "6.2 How far must the network reach?"
        sections:
          - file: chapters/size
          - file: chapters/uncertainty
      - file: chapters/thresholds
        title: "6.3 A few misfits, or a new culture?"
        sections:
          - file: chapters/misfit-gain
      - {file: chapters/placement, title: "6.4 Does position matter?"}
      - {file: chapters/stricter-rules, title: "6.5 What if firms want more evidence?"}
      - file: chapters/neighbourhoods
        title: "6.6 What if firms watch dozens?"
        sections:
          - file: chapters/degree
      - {file: chapters/definition, title: "6.7 Does the definition matter?"}
      - file: chapters/scope
        title: "6.8 Where do cascades happen?"
        sections:
          - file: chapters/sensitivity
      - file: chapters/verification
        title: "7 Why trust this code?"
        sections:
          - file: chapters/scorecard
          - file: chapters/readings
      - {file: chapters/discussion, title: "8–10 What does it all mean?"}
  - caption: What we found
    chapters:
      - file: chapters/verdicts
      - file: chapters/unequal
      - file: chapters/theory
  - caption: Make it yours
    chapters:
      - file: chapters/explorer
      - file: chapters/start
        sections:
          - file: chapters/own-assumptions
          - file: chapters/own-rule
          - file: chapters/own-network
  - caption: Look it up
    chapters:
      - file: chapters/appendices
        sections:
          - file: chapters/odd
          - file: chapters/calibration
          - file: chapters/regression
          - file: chapters/equal-effort
          - file: chapters/robustness
          - file: chapters/stylized-facts
          - file: chapters/grids-g-to-j
          - file: chapters/grids-k-and-l
          - file: chapters/reproducibility
      - file: chapters/glossary
        sections:
          - file: chapters/find
          - file: chapters/api
          - file: chapters/references
