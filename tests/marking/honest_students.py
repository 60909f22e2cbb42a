"""Students who make one slip, and carry it through without another.

Each method takes a `Slip`, and gives the typed answers. A first run with no slip lists the places
at which one can be made.
"""

from itertools import combinations, pairwise

import numpy

from tests.marking.hand_beam import SIZE, at, integral


class Slip:
    def __init__(self, place=None, factor=1.0):
        self.place, self.factor, self.places = place, factor, {}

    def __call__(self, value, *place):
        if numpy.any(abs(value) > 1e-9):
            self.places[place] = None
        return value * self.factor if place == self.place else value

    def loads(self, beam):
        """Each for the working, and for the last statics, which may have the right size again."""
        kept = [self(load, "load", n) for n, load in enumerate(beam.loads)]
        return [self(load, "load in the working", n) for n, load in enumerate(kept)], sum(kept)

    def solved(self, rows, first=None):
        """Rows are a known term and coefficients. Any `first` unknown may come out wrong."""
        rows = numpy.array(rows)
        count, true = len(rows), numpy.linalg.solve(rows[:, 1:], -rows[:, 0])
        for n in first or range(count):
            for left_out in range(count):
                if (value := self(true[n], "solving", n, "without", left_out)) != true[n]:
                    own = rows.copy()
                    own[left_out] = [-value, *numpy.eye(count)[n]]
                    if abs(numpy.linalg.inv(rows[:, 1:])[n, left_out]) > 1e-12:
                        return numpy.linalg.solve(own[:, 1:], -own[:, 0])
            if first is None:
                true[n] = self(true[n], "solving", n, "last")
        return true


def choices(beam):
    """The reactions that can be redundants together."""
    every = combinations(beam.reactions, len(beam.reactions) - 2)
    return [own for own in every if any(k.endswith("Fy") and k not in own for k in beam.reactions)]


def superposition(beam, slip, choice):
    others = [key for key in beam.reactions if key not in choice]
    loads, statics = slip.loads(beam)
    names, signs = zip(*map(beam.name, choice), strict=True)
    units = [beam.balanced(s * beam.unit(k), others) for k, s in zip(choice, signs, strict=True)]
    moments = [beam.balanced(sum(loads), others)[0], *(moment for moment, _ in units)]
    is_turn = [0, *(key.endswith("M") for key in choice)]
    typed = {"degree": str(len(choice)), "redundants": ", ".join(names)}
    rows = numpy.zeros((len(choice), len(choice) + 1))
    for i, (virtual, held) in enumerate(units, 1):
        for j in (0, *range(i, len(choice) + 1)):
            value = slip(beam.work(moments[j], virtual), "EI")
            if not j:
                value += sum(size * beam.sinks[k[0]] for k, size in held.items() if "Fy" in k)
            rows[i - 1, j] = value = slip(value, "delta", i, j)
            if j:
                rows[j - 1, i] = value
            powers = (int(not j), 3 - is_turn[i] - is_turn[j], -1)
            typed[f"delta_{i}{j}"] = beam.text(value, *powers, has_unit=True)
        rows[i - 1, 0] += 0 if is_turn[i] else signs[i - 1] * beam.sinks[choice[i - 1][0]]
    for i, row in enumerate(rows, 1):
        row[:] = [slip(size, "equation", i, j) for j, size in enumerate(row)]
        typed[f"compatibility_{i}"] = (
            " + ".join(
                beam.text(size, int(not j), 3 - is_turn[i] - is_turn[j], -1) + name
                for j, (size, name) in enumerate(
                    zip(row, ("", *(f"*{n}" for n in names)), strict=True)
                )
            )
            + " = 0"
        )
    moment, found = beam.statics(statics, dict(zip(choice, slip.solved(rows) * signs, strict=True)))
    for point in () if any(beam.sinks.values()) or slip.place == ("EI",) else beam.x:
        for way, key in (("v", "Fy"), ("slope", "M")):
            found[f"{point}.{way}"] = beam.work(
                moment, beam.balanced(beam.unit(f"{point}.{key}"), others)[0]
            )
    return typed | beam.answers(found)


def integration(beam, slip, choice):
    others = [key for key in beam.reactions if key not in choice]
    loads, statics = slip.loads(beam)
    names, signs = zip(*map(beam.name, choice), strict=True)
    shares = [sum(loads), *(s * beam.unit(k) for k, s in zip(choice, signs, strict=True))]
    shares = [beam.balanced(share, others)[0] for share in shares]
    regions = [region.segments for region in beam.variant.solution.beam.regions]
    segments = ["-".join(own) for own in beam.segments]
    count = 1 + len(choice) + 2 * len(regions)
    typed, curves = {"degree": str(len(choice)), "redundants": ", ".join(names)}, []
    for n, region in enumerate(regions):
        index, moment = segments.index(region[0]), numpy.zeros((count, SIZE))
        for j, share in enumerate(shares):
            moment[j] = slip(slip(slip(share[index], "M", n, j), "every M", j), "every M")
        lengths = [1, *(int(key.endswith("Fy")) for key in choice)]
        typed[f"moment_{n + 1}"] = " + ".join(
            f"({beam.formula(moment[j], int(not j), lengths[j])})" + f"*{name}" * bool(j)
            for j, name in enumerate(("", *names))
            if not j or abs(moment[j]).max() > 1e-11
        )

        def integrated(curve, stage, n=n):
            return numpy.column_stack(
                [slip(c, stage, n, p) for p, c in enumerate(integral(curve).T)]
            )

        slope = integrated(moment, "slope")
        deflection = integrated(slope, "v")
        first = len(shares) + 2 * n
        slope[first, 0] = deflection[first, 1] = deflection[first + 1, 0] = 1
        curves.append(numpy.array([deflection, slope]) / beam.rigidities[index])

    def region_at(point):
        return next(n for n, own in enumerate(regions) if point in "".join(own))

    rows, conditions = [], []
    for order, points in enumerate((beam.sinks, beam.walls)):
        for point in points:
            sink = 0 if order else beam.sinks[point]
            rows.append(
                at(curves[region_at(point)][order], beam.x[point]) + sink * numpy.eye(count)[0]
            )
            conditions.append(f"{('v', 'theta')[order]}_{point} = {-sink or 0}{' m' * bool(sink)}")
    for n, region in enumerate(regions[1:]):
        rows += list(at(curves[n] - curves[n + 1], beam.x[region[0][0]]))
    values = slip.solved(rows, range(len(choice)))
    typed["conditions"] = ", ".join(conditions)
    for n, value in enumerate(values[len(choice) :]):
        typed[f"C_{n + 1}"] = beam.text(value, 1, 2 + n % 2, has_unit=True)
    found = beam.statics(statics, dict(zip(choice, values[: len(choice)] * signs, strict=True)))[1]
    for order, way in enumerate(("v", "slope")):
        own = [numpy.array([1, *values]) @ curve[order] for curve in curves]
        found |= {f"{s}.{way}": own[n] for n, region in enumerate(regions) for s in region}
        found |= {f"{p}.{way}": at(own[region_at(p)], x) for p, x in beam.x.items()}
    return typed | beam.answers(found)


class Spans:
    """The simple spans between the supports."""

    def __init__(self, beam, loads):
        self.beam, self.loads, self.points = beam, loads, list(beam.x)
        self.pairs = list(pairwise(beam.sinks))
        ends = ((self.pairs[0][0], self.points[0]), (self.pairs[-1][1], self.points[-1]))
        self.roots = [support for support, end in ends if support != end]

    def length(self, span):
        return abs(self.beam.x[span[1]] - self.beam.x[span[0]])

    def rigidity(self, span):
        return self.beam.rigidities[min(map(self.points.index, span))]

    def overhang(self, root):
        """The sagging moment at its support."""
        index = self.points.index(root)
        own = self.loads[index] if root == self.pairs[0][0] else self.loads[index] - self.loads[-1]
        return at(own, self.beam.x[root])

    def simple(self, span):
        """The span's moment as a simple beam, in its own segments."""
        start, end = sorted(map(self.points.index, span))
        moment, ends = (
            numpy.zeros_like(self.loads),
            [self.beam.x[self.points[n]] for n in (start, end)],
        )
        moment[start:end] = self.loads[start:end]
        line = numpy.polyfit(ends, [at(moment[start], ends[0]), at(moment[end - 1], ends[1])], 1)
        moment[start:end, :2] -= line[::-1]
        return moment

    def load_term(self, near, far):
        arm = numpy.zeros_like(self.loads)
        arm[:, :2] = numpy.array([-self.beam.x[far], 1]) / (self.beam.x[near] - self.beam.x[far])
        return 6 * self.beam.work(self.simple((near, far)), arm) * self.rigidity((near, far))

    def chord(self, span):
        return (self.beam.sinks[span[1]] - self.beam.sinks[span[0]]) / self.length(span)

    def forces(self, sagging):
        """Span by span, from the moment at each end of each."""
        found = {f"{point}.Fy": 0.0 for point in self.beam.sinks}
        for a, b in self.pairs:
            ends = ((a, self.points.index(a), 1), (b, self.points.index(b) - 1, -1))
            for point, n, sign in ends:
                shear = numpy.polyval(
                    numpy.polyder(self.simple((a, b))[n][::-1]), self.beam.x[point]
                )
                found[f"{point}.Fy"] += sign * (
                    shear + (sagging[b, a] - sagging[a, b]) / self.length((a, b))
                )
        for root in self.roots:
            found[f"{root}.Fy"] += -self.loads[-1, 1] - sum(found.values())
        for (near, far), moment in sagging.items():
            step = 1 if self.beam.x[far] > self.beam.x[near] else -1
            beside = self.points[self.points.index(near) + step]
            found |= {f"{near}.moment": moment, f"{near}.moment.{beside}": moment}
            found |= {f"{near}.moment.{far}": moment, f"{near}.M": -step * moment}
        return found


def _names(beam):
    """The sheet's name for the moment at each support."""
    equations = beam.variant.solution.equations
    own = (*equations.unknowns, *(d.name for d in equations.definitions if d.role == "statics"))
    return {name.partition("_")[2]: name for name in own}


def three_moments(beam, slip, _):
    loads, statics = slip.loads(beam)
    spans, names = Spans(beam, sum(loads)), _names(beam)
    inner = [p for p in beam.sinks if p in beam.walls or p in list(beam.sinks)[1:-1]]
    known = dict.fromkeys(beam.sinks, 0.0)
    known |= {root: slip(spans.overhang(root), "overhang") for root in spans.roots}
    typed = {f"statics_{root}": beam.text(known[root], 1, 1, has_unit=True) for root in spans.roots}
    chords = {
        span: slip(slip(spans.chord(span), "chord", span), "settlement") for span in spans.pairs
    }
    typed |= {f"chord_{''.join(sorted(span))}": f"{size:.5g}" for span, size in chords.items()}
    rows = numpy.zeros((len(inner), len(inner) + 1))
    for row, near in zip(rows, inner, strict=True):
        for span in (span for span in spans.pairs if near in span):
            far = span[span[0] == near]
            share = slip(beam.rigidities[0] / spans.rigidity(span), "EI", span)
            term = slip(slip(spans.load_term(near, far), "T", near, far), "table", span)
            typed[f"T_{near}{far}"] = beam.text(term, 1, 2, has_unit=True)
            row[0] += slip(term * share, "right sides")
            row[0] -= slip(6 * beam.rigidities[0] * chords[span], "chords") * (
                1 if near == span[1] else -1
            )
            row[1 + inner.index(near)] += 2 * spans.length(span) * share
            if far in inner:
                row[1 + inner.index(far)] += spans.length(span) * share
            row[0] += known[far] * spans.length(span) * share
        row[:] = [slip(size, "equation", near, j) for j, size in enumerate(row)]
        left = (
            f"{beam.text(size, 0, 1)}*{names[p]}"
            for size, p in zip(row[1:], inner, strict=True)
            if size
        )
        typed[f"support_{near}"] = f"{' + '.join(left)} = {beam.text(-row[0], 1, 2)}"
    known |= dict(zip(inner, slip.solved(rows), strict=True))
    sagging = {end: known[end[0]] for span in spans.pairs for end in (span, span[::-1])}
    return typed | beam.answers(Spans(beam, statics).forces(sagging))


def slope_deflection(beam, slip, _):
    """With the modified equation beside a pinned end."""
    loads, statics = slip.loads(beam)
    spans, names = Spans(beam, sum(loads)), _names(beam)
    first, *turning, last = beam.sinks
    pinned = {first, last} - {*beam.walls}
    unit, typed, ends = numpy.eye(len(turning) + 1), {}, {}
    known = dict.fromkeys(pinned, 0.0)
    for root in spans.roots:
        known[root] = slip(spans.overhang(root), "overhang") * (1 if root == first else -1)
        step = next(part.id for part in beam.variant.parts if part.id.startswith("statics_"))
        typed[step] = beam.text(-known[root], 1, 1, has_unit=True)
    turn = dict.fromkeys(beam.sinks, 0 * unit[0]) | dict(zip(turning, unit[1:], strict=True))

    def linear(row):
        terms = (
            f"{beam.text(s, 0, -1, 1)}*{names[p]}"
            for s, p in zip(row[1:], turning, strict=True)
            if s
        )
        return " + ".join([*terms, beam.text(row[0], 1, 1)])

    for span in spans.pairs:
        length, chord = (
            spans.length(span),
            slip(slip(spans.chord(span), "chord", span), "settlement"),
        )
        stiffness = slip(slip(spans.rigidity(span) / length, "EI", span), "EI")
        typed["chord_{}{}".format(*sorted(span))] = f"{chord:.5g}"
        for (near, far), sign in ((span, -1), (span[::-1], 1)):
            own, other = spans.load_term(near, far), spans.load_term(far, near)
            fixed = sign * (own / 2 if far in pinned else (2 * own - other) / 3) / length
            if near in pinned:
                ends[near, far] = known[near] * unit[0]
                continue
            fixed = slip(slip(fixed, "FEM", near, far), "table", span)
            turns = (
                3 * (turn[near] - chord * unit[0])
                if far in pinned
                else 4 * turn[near] + 2 * turn[far] - 6 * chord * unit[0]
            )
            row = stiffness * turns + (fixed + known.get(far, 0) / 2) * unit[0]
            ends[near, far] = numpy.array([slip(s, "end", near, far, j) for j, s in enumerate(row)])
            typed[f"FEM_{near}{far}"] = beam.text(fixed, 1, 1, has_unit=True)
            typed[f"end_{near}{far}"] = f"M_{near}{far} = {linear(ends[near, far])}"
    rows = [sum(row for (near, _), row in ends.items() if near == point) for point in turning]
    for point, row in zip(turning, rows, strict=True):
        row[:] = [slip(size, "joint", point, j) for j, size in enumerate(row)]
        typed[f"joint_{point}"] = f"{linear(row)} = 0"
    values = numpy.array([1, *(slip.solved(rows) if rows else ())])
    sagging = {
        (a, b): row @ values * (1 if (a, b) in spans.pairs else -1) for (a, b), row in ends.items()
    }
    found = Spans(beam, statics).forces(sagging)
    return typed | beam.answers(found | {f"{p}.slope": -turn[p] @ values for p in turning})


METHODS = {
    "superposition": superposition,
    "moment-equation": integration,
    "three-moment": three_moments,
    "slope-deflection": slope_deflection,
}


def workings(beam, method, numbers, count):
    """One without a slip, and then `count` with one. Each comes after the words for it."""
    asked = {part.id for part in beam.variant.parts}
    own = choices(beam) if method in ("superposition", "moment-equation") else [()]

    def typed(slip, choice):
        return {n: text for n, text in METHODS[method](beam, slip, choice).items() if n in asked}

    slips = {choice: Slip() for choice in own}
    right = {choice: typed(slip, choice) for choice, slip in slips.items()}
    yield None, right[numbers.choice(own)]
    kinds = {}
    for choice, slip in slips.items():
        for place in slip.places:
            kinds.setdefault(place[0], []).append((choice, place))
    order = numbers.sample(list(kinds), len(kinds))
    for n in range(count):
        choice, place = numbers.choice(kinds[order[n % len(order)]])
        factor = numbers.choice((0.5, 1.25, 3) if place[0] == "EI" else (-1, 0.25, 0.8, 1.5))
        factor = -1 if place == ("every M",) else factor
        try:
            yield (place, factor, choice), typed(Slip(place, factor), choice)
        except numpy.linalg.LinAlgError:
            continue  # The student would see that these equations have no solution.
