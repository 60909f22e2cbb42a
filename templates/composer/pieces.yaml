# What composed problems are made of. A piece's `file` is a fragment of a problem file.
#
# <start> and <end> are the ends of the piece's bay. <at> is its point, or <near> and <far> its
# two. <x> is where a joint lies, <anchor> is a point off the beam, and <s> is the piece's symbol.
# A support's `plural` is its phrase where several joints, <all>, have one.
#
# stations  the points that it needs within a bay: half, thirds, or any (one, at a simple fraction)
# note      a sentence for the end of its paragraph
# uses      its parameters, besides its symbol
# twin      its mirror image, if that is another piece
# joins     in neighbouring bays it is one load
# size      the order of the forces that it causes
# holds     how many reactions it gives, not counting those along the beam

supports:
  fix:
    holds: 2
    phrase: is fixed at $<at>$
    plural: is fixed at both ends
    file: {structure: {supports: {<at>: {type: fixed}}}}
  pin:
    holds: 1
    phrase: is pinned at $<at>$
    file: {structure: {supports: {<at>: {type: pin}}}}
  roller:
    holds: 1
    phrase: is on a roller at $<at>$
    plural: is on rollers at <all>
    note: A roller can hold the beam down as well as up.
    file: {structure: {supports: {<at>: {type: roller}}}}
  free:
    phrase: is free at $<at>$
  spring:
    holds: 1
    name: a spring
    phrase: is attached to a vertical spring at $<at>$
    uses: [k]
    sentence: The spring has stiffness {{ k }}, and is free of force while the beam is straight.
    file: {structure: {supports: {<at>: {type: spring, k: k}}}}
  rod:
    holds: 1
    phrase: hangs at $<at>$ from a vertical tie rod $<at><anchor>$
    uses: [H, A]
    sentence: >-
      The rod has length {{ H }}, cross-sectional area {{ A }} and the same modulus as the beam.
      At first it is straight but free of force.
    file:
      structure:
        points: {<anchor>: [<x>, H]}
        supports: {<anchor>: {type: pin}}
        links: {tie: {type: rod, ends: [<at>, <anchor>], EA: E*A, A: A}}
  cable:
    holds: 1
    phrase: is held up at $<at>$ by an inclined cable $<at><anchor>$
    uses: [A_c]
    sentence: >-
      The cable is anchored at $<anchor>$, directly above $A$ at a height of three quarters of the
      length $A<at>$. It has cross-sectional area {{ A_c }} and the same modulus as the beam, and
      at first it is taut but free of force. Neglect the axial shortening of the beam.
    file:
      structure:
        points: {<anchor>: [0, 3*L/4]}
        supports: {<anchor>: {type: pin}}
        links: {tie: {type: cable, ends: [<at>, <anchor>], EA: E*A_c, A: A_c}}

actions:
  force:
    name: a force
    symbol: P
    size: <s>
    stations: any
    sentence: A downward force {{ <s> }} acts at $<at>$.
    file: {structure: {loads: [{type: force, at: <at>, down: <s>}]}}
  forces:
    name: two equal forces
    symbol: P
    size: <s>
    stations: thirds
    sentence: Two equal downward forces {{ <s> }} act, one at $<near>$ and one at $<far>$.
    file:
      structure: {loads: [{type: force, at: <near>, down: <s>}, {type: force, at: <far>, down: <s>}]}
  couple:
    name: a couple
    symbol: M_0
    size: <s>/L
    # At a third of the span, a couple leaves one fixed end without any moment.
    stations: half
    sentence: A {{ clockwise }} couple {{ <s> }} acts at $<at>$.
    file: {structure: {loads: [{type: moment, at: <at>, cw: <s>}]}}
  udl:
    name: a uniform load
    symbol: q
    size: <s>*L
    joins: true
    sentence: A downward uniform load of intensity {{ <s> }} acts from $<start>$ to $<end>$.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <end>, down: <s>}]}}
  udl1:
    name: a partial uniform load
    symbol: q
    size: <s>*L/2
    stations: any
    twin: udl2
    sentence: A downward uniform load of intensity {{ <s> }} acts from $<start>$ to $<at>$.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <at>, down: <s>}]}}
  udl2:
    name: a partial uniform load
    symbol: q
    size: <s>*L/2
    stations: any
    twin: udl1
    sentence: A downward uniform load of intensity {{ <s> }} acts from $<at>$ to $<end>$.
    file: {structure: {loads: [{type: distributed, from: <at>, to: <end>, down: <s>}]}}
  patch:
    name: a central patch of load
    symbol: q
    size: <s>*L/3
    stations: thirds
    sentence: A downward uniform load of intensity {{ <s> }} acts from $<near>$ to $<far>$.
    file: {structure: {loads: [{type: distributed, from: <near>, to: <far>, down: <s>}]}}
  rise:
    name: a triangular load
    symbol: q
    size: <s>*L/2
    twin: fall
    sentence: A downward load grows linearly from zero at $<start>$ to intensity {{ <s> }} at $<end>$.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <end>, down: [0, <s>]}]}}
  fall:
    name: a triangular load
    symbol: q
    size: <s>*L/2
    twin: rise
    sentence: A downward load falls linearly from intensity {{ <s> }} at $<start>$ to zero at $<end>$.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <end>, down: [<s>, 0]}]}}
  rise1:
    name: a partial triangular load
    symbol: q
    size: <s>*L/4
    stations: half
    twin: fall2
    sentence: >-
      A downward load grows linearly from zero at $<start>$ to intensity {{ <s> }} at $<at>$, where
      it ends.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <at>, down: [0, <s>]}]}}
  fall1:
    name: a partial triangular load
    symbol: q
    size: <s>*L/4
    stations: half
    twin: rise2
    sentence: A downward load falls linearly from intensity {{ <s> }} at $<start>$ to zero at $<at>$.
    file: {structure: {loads: [{type: distributed, from: <start>, to: <at>, down: [<s>, 0]}]}}
  rise2:
    name: a partial triangular load
    symbol: q
    size: <s>*L/4
    stations: half
    twin: fall1
    sentence: A downward load grows linearly from zero at $<at>$ to intensity {{ <s> }} at $<end>$.
    file: {structure: {loads: [{type: distributed, from: <at>, to: <end>, down: [0, <s>]}]}}
  fall2:
    name: a partial triangular load
    symbol: q
    size: <s>*L/4
    stations: half
    twin: rise1
    sentence: >-
      A downward load begins at $<at>$ with intensity {{ <s> }} and falls linearly to zero at
      $<end>$.
    file: {structure: {loads: [{type: distributed, from: <at>, to: <end>, down: [<s>, 0]}]}}
  peak:
    name: a peaked load
    symbol: q
    size: <s>*L/2
    stations: half
    sentence: >-
      A downward load grows linearly from zero at $<start>$ to intensity {{ <s> }} at $<at>$, and
      falls linearly to zero at $<end>$.
    file:
      structure:
        loads:
          - {type: distributed, from: <start>, to: <at>, down: [0, <s>]}
          - {type: distributed, from: <at>, to: <end>, down: [<s>, 0]}
  valley:
    name: a V-shaped load
    symbol: q
    size: <s>*L/2
    stations: half
    sentence: >-
      A downward load falls linearly from intensity {{ <s> }} at $<start>$ to zero at $<at>$, and
      grows linearly to the same intensity at $<end>$.
    file:
      structure:
        loads:
          - {type: distributed, from: <start>, to: <at>, down: [<s>, 0]}
          - {type: distributed, from: <at>, to: <end>, down: [0, <s>]}
  # The two curved loads suit only a beam of one bay.
  sine:
    name: a sinusoidal load
    symbol: q
    size: <s>*L/2
    sentence: >-
      A downward load follows half a sine wave: it is zero at $<start>$ and $<end>$, and has
      intensity {{ <s> }} midway between them.
    file:
      method: load-equation
      structure: {loads: [{type: distributed, from: <start>, to: <end>, down: <s>*sin(pi*x/L)}]}
  arch:
    name: a parabolic load
    symbol: q
    size: <s>*L/2
    sentence: >-
      A downward load follows a parabola: it is zero at $<start>$ and $<end>$, and has intensity
      {{ <s> }} midway between them.
    file:
      method: load-equation
      structure: {loads: [{type: distributed, from: <start>, to: <end>, down: 4*<s>*x*(L - x)/L^2}]}
  sinks:
    name: a settlement
    uses: [Delta]
    size: 6*E*I*Delta/L^3
    sentence: The support at $<at>$ settles straight down by {{ Delta }}, and takes the beam with it.
    file: {structure: {supports: {<at>: {settlement: Delta}}}}
  # Suits only a beam of one bay.
  step:
    name: a stepped section
    stations: half
    sentence: Between $<start>$ and $<at>$, however, its moment of inertia is twice as great.
    beam: {EI: [2*E*I, E*I]}
  heat: &heat
    name: a temperature gradient
    uses: [h, T_1, T_2, alpha]
    size: E*I*alpha*(T_1 - T_2)/(h*L)
    joins: true
    sentence: >-
      From $<start>$ to $<end>$, the top face is brought to the temperature {{ T_1 }} and the
      bottom face to the lower temperature {{ T_2 }}.
    note: >-
      The beam has depth {{ h }} and coefficient of thermal expansion {{ alpha }}. The temperature
      varies linearly through the depth; neglect the change in the beam's length.
    beam: {section: {I: I, depth: h}}
    file:
      assume: [T_2 < T_1]
      structure:
        loads: [{type: gradient, from: <start>, to: <end>, alpha: alpha, depth: h, top: T_1, bottom: T_2}]
  heat1:
    <<: *heat
    joins: false
    stations: half
    twin: heat2
    sentence: >-
      From $<start>$ to $<at>$ only, the top face is brought to the temperature {{ T_1 }} and the
      bottom face to the lower temperature {{ T_2 }}.
    file:
      assume: [T_2 < T_1]
      structure:
        loads: [{type: gradient, from: <start>, to: <at>, alpha: alpha, depth: h, top: T_1, bottom: T_2}]
  heat2:
    <<: *heat
    joins: false
    stations: half
    twin: heat1
    sentence: >-
      From $<at>$ to $<end>$ only, the top face is brought to the temperature {{ T_1 }} and the
      bottom face to the lower temperature {{ T_2 }}.
    file:
      assume: [T_2 < T_1]
      structure:
        loads: [{type: gradient, from: <at>, to: <end>, alpha: alpha, depth: h, top: T_1, bottom: T_2}]
  cools:
    name: a drop in temperature
    uses: [DeltaT, alpha]
    size: E*I*alpha*DeltaT/L^2
    sentence: >-
      The temperature of $<at><anchor>$ alone then drops by {{ DeltaT }}; its coefficient of thermal
      expansion is {{ alpha }}.
    file: {structure: {loads: [{type: temperature, link: tie, alpha: alpha, change: -DeltaT}]}}

# Lengths go in steps that halve and divide by three.
parameters:
  L: {si: 3.6 to 7.2 m by 0.3, us: 12 to 24 ft by 1.5, symbolic: [L, 2*L, 3*L]}
  L_2: {si: 3.6 to 7.2 m by 0.3, us: 12 to 24 ft by 1.5, symbolic: [L, 3*L/2, 2*L]}
  a: {si: 1.2 to 2.4 m by 0.1, us: 4 to 8 ft by 0.5, symbolic: [L/4, L/3, L/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 100e6 to 260e6 mm^4 by 10e6, us: 240 to 620 in^4 by 20}
  q: {si: 8 to 32 kN/m by 0.5, us: 0.5 to 2.2 kip/ft by 0.05, symbolic: [<s>, 2*<s>, 3*<s>, 4*<s>]}
  P: {si: 20 to 80 kN by 1, us: 4 to 18 kip by 0.5, symbolic: [<s>, 2*<s>, 3*<s>, 4*<s>]}
  M_0: {si: 30 to 120 kN*m by 2, us: 20 to 90 kip*ft by 1, symbolic: [<s>, 2*<s>, 3*<s>, 4*<s>]}
  Delta: {si: 4 to 16 mm by 1, us: 0.15 to 0.6 in by 0.05, symbolic: [Delta, 2*Delta, 3*Delta]}
  k:
    si: 1200 to 4800 kN/m by 100
    us: 7 to 28 kip/in by 0.5
    symbolic: [3*E*I/L^3, 6*E*I/L^3, 12*E*I/L^3]
  H: {si: 2 to 4 m by 0.25, us: 7 to 13 ft by 1, symbolic: [L/2]}
  # With many other multiples, the rod's stretch would make a reaction vanish in some problem.
  A: {si: 100 to 320 mm^2 by 10, us: 0.15 to 0.5 in^2 by 0.01, symbolic: [18*I/L^2, 24*I/L^2]}
  A_c: {si: 160 to 480 mm^2 by 10, us: 0.25 to 0.75 in^2 by 0.01, symbolic: [25*I/L^2, 50*I/L^2]}
  h: {si: 300 to 380 mm by 10, us: 12 to 15 in by 0.5, symbolic: [h, 2*h]}
  T_1: {si: 40 to 75 degC by 1, us: 104 to 166 degF by 2}
  T_2: {si: 5 to 25 degC by 1, us: 40 to 76 degF by 2}
  DeltaT: {si: 25 to 70 degC by 1, us: 44 to 126 degF by 2, symbolic: [DeltaT, 2*DeltaT, 3*DeltaT]}
  alpha: {si: 12e-6 1/degC, us: 6.5e-6 1/degF}

# A tie's stretch matters only beside a short, lightly loaded beam; and a cantilever must be one.
short:
  L: {si: 2.4 to 4.2 m by 0.3, us: 7.5 to 13.5 ft by 1.5}
  L_2: {si: 2.4 to 4.2 m by 0.3, us: 7.5 to 13.5 ft by 1.5}
  a: {si: 0.6 to 1.4 m by 0.1, us: 2 to 4.5 ft by 0.5}
  q: {si: 6 to 24 kN/m by 0.2, us: 0.4 to 1.6 kip/ft by 0.02}
  P: {si: 10 to 40 kN by 0.5, us: 2 to 9 kip by 0.1}
  M_0: {si: 12 to 60 kN*m by 1, us: 9 to 45 kip*ft by 0.5}

# By the letters before the point's name. In a draw where loads all but cancel, so that a part falls
# below `least`, a student's rounding would decide the mark. <size> is the sum of the pieces' sizes.
parts:
  R: {part: {quantity: <at>.Fy, positive: up}, least: <size>/100}
  M: {part: {quantity: <at>.moment, positive: sagging}, least: <size>*L/200}
  M at a fixed end: {part: {quantity: <at>.M, positive: ccw}, least: <size>*L/200}
  theta: {part: {quantity: <at>.slope, positive: ccw}, least: <size>*L^2/(1000*E*I)}
  delta: {part: {quantity: <at>.v, positive: down}, least: <size>*L^3/(3000*E*I)}
  T: {part: {quantity: tie.N, positive: tension}}
  sigma: {part: {quantity: tie.stress, positive: tension}}
  lambda: {part: {quantity: shortening}}
  sigma_t:
    part:
      quantity: shortening.stress
      ask: >-
        The axial stress in the beam if $B$ is kept from moving toward $A$, assuming that the
        deflection curve stays the same
    beam: {section: {I: I}}

sentences:
  beam: Beam $<beam>$ <supports>.
  bay: $<start><end>$ has length {{ <s> }}
  1/2: Point $<at>$ lies midway between $<start>$ and $<end>$.
  1/3: Point $<at>$ lies one third of the way from $<start>$ to $<end>$.
  2/3: Point $<at>$ lies two thirds of the way from $<start>$ to $<end>$.
  1/3 and 2/3: Points $<near>$ and $<far>$ divide $<start><end>$ into three equal parts.
  material: The beam has modulus of elasticity {{ E }} and moment of inertia {{ I }}.
  two: two <name>s
  title: <kind> with <pieces>
