"""The command that solves a structure file."""

import grader
from grader.cli.console import Commands, Options, add_flags, print_json, print_table, warn
from grader.files import one_file


def register(commands: Commands) -> None:
    parser = commands.add(
        "solve", _solve, "solve the structure in a YAML file", "beam.yaml --find shortening"
    )
    parser.add_argument("file", metavar="FILE", type=one_file)
    parser.add_argument(
        "--find",
        metavar="QUANTITY",
        action="append",
        default=[],
        help="also find this, such as M.max, v.largest.x, inflection.1 or B.moment",
    )
    add_flags(parser, "--json")


def _solve(options: Options) -> None:
    solved = grader.solve(options.file, options.find, extremes=not options.json)
    warn(solved.notes)
    numbers = solved.numbers or {}
    if options.json:
        data = {"results": solved.results, "degree": solved.degree, "notes": solved.notes}
        print_json(data if solved.numbers is None else data | {"numbers": numbers})
        return
    print(f"Degree of indeterminacy: {solved.degree}\n")
    rows, zero = [], []
    for key in {**solved.results, **numbers}:
        formula = solved.results.get(key)
        number = f"{numbers[key]:.6g} {solved.units[key]}" if key in numbers else None
        if formula == "0":
            zero.append(key)
        else:
            rows.append((key, "= " + " = ".join(filter(None, (formula, number)))))
    print_table(rows)
    if zero:
        print(f"\nZero: {', '.join(zero)}")
