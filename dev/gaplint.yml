columns: 100
