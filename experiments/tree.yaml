# "Source Routing for Downward Data Traffic". It has no figures; these chart its results.
scenario: tree
seeds: 10
vary:
  link: [csma, contikimac]
baseline: { link: csma }
charts:
  - { name: upward, title: Upward delivery, y: upward.deliveryRatio }
  - { name: downward, title: Downward delivery, y: downward.deliveryRatio }
  - { name: duty-cycle, title: Duty cycle, y: energy.meanDutyCycle, scale: log }
