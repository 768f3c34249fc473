# "A hybrid mode to enhance the downward route performance in routing protocol for low power and
# lossy networks", figure 14: delay along a line of seven routers.
scenario: rpl-hybrid-line
seeds: 10
vary:
  rx:
    100%: { radio.rxSuccess: 1 }
    80%: { radio.rxSuccess: 0.8 }
  protocol: [rpl-hybrid, rpl-storing, rpl-non-storing]
charts:
  - { name: figure-14, title: Downward delay, y: 'downward.delayMsByHops.*' }
