# "A hybrid mode to enhance the downward route performance in routing protocol for low power and
# lossy networks", figure 11: the entries that a router needs, with no limit on them.
scenario: rpl-hybrid-grid
set: { nodes.1.protocol.maxRoutes: 1024 }
seeds: 10
cases:
  - { leaves: 10, movement: fixed, set: { nodes.2.count: 10, traffic.upward.from: 18-27 } }
  - { leaves: 15, movement: fixed, set: { nodes.2.count: 15, traffic.upward.from: 18-32 } }
  - { leaves: 20, movement: fixed, set: { nodes.2.count: 20, traffic.upward.from: 18-37 } }
  - { leaves: 25, movement: fixed, set: { nodes.2.count: 25, traffic.upward.from: 18-42 } }
  - { leaves: 30, movement: fixed, set: { nodes.2.count: 30, traffic.upward.from: 18-47 } }
  - { leaves: 35, movement: fixed, set: { nodes.2.count: 35, traffic.upward.from: 18-52 } }
  - {
      leaves: 10,
      movement: moving,
      set:
        {
          nodes.2.count: 10,
          traffic.upward.from: 18-27,
          nodes.2.mobility: &walk { model: random-waypoint, speed: 1 },
        },
    }
  - {
      leaves: 15,
      movement: moving,
      set: { nodes.2.count: 15, traffic.upward.from: 18-32, nodes.2.mobility: *walk },
    }
  - {
      leaves: 20,
      movement: moving,
      set: { nodes.2.count: 20, traffic.upward.from: 18-37, nodes.2.mobility: *walk },
    }
vary:
  protocol: [rpl-hybrid, rpl-storing, rpl-non-storing]
charts:
  - { name: figure-11ac, title: Route table size, y: routes.mean, x: leaves, xLabel: Leaves }
  - {
      name: figure-11b,
      title: Routers by table size with fixed leaves,
      y: 'routes.atMostRatio.*',
      where: { movement: fixed, leaves: [25, 35] },
    }
  - {
      name: figure-11d,
      title: Routers by table size with moving leaves,
      y: 'routes.atMostRatio.*',
      where: { movement: moving, leaves: [10, 20] },
    }
