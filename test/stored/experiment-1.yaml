version: 1
scenario: scenario-1.yaml
seeds: 2
vary:
  traffic.upward.bytes: [10, 50]
