"""The paper: its experiments as data, the analyses on top of them, and the scorecard."""
