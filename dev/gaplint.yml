columns: 100
disable:
  - align-assignments
  - unused-func-args
