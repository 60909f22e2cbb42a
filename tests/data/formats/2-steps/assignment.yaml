title: Format 2, with steps and drawings
secret: format-2
web: {steps_cost: 25%}
problems:
  - {id: beam, name: worked, steps: true, points: 6.75}
  - {id: beam, name: integrated, steps: true, method: integration, form: symbolic, points: 6.75}
  - {id: beam, name: drawn, diagrams: draw, plot_sagging: tension-side, points: 6}
  - {id: plain, points: 3}
