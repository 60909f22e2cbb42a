"""The hints for the steps of virtual work on a determinate structure."""

from grader.answers import step_key as steps

IDEAS = {
    steps.REAL_MOMENT: (
        "Cut at a general $x$ in this stretch, and keep one side. The bending moment at the cut is "
        "what holds that side in balance under the real loads."
    ),
    steps.UNIT_MOMENT: (
        "Take every real load away, and let the unit load act alone, where the movement is wanted "
        "and in its positive sense. This is a second problem of statics on the same structure."
    ),
    steps.SHARE: (
        "The unit load's work through the real movement equals the work of its internal forces "
        "through the real deformations. Each piece that deforms adds its own share."
    ),
}
_CUT = (
    "Keep a side with a free end if there is one. Otherwise find the reactions first, with one "
    "more equation at each hinge. Then take moments about the cut."
)
WAYS = {
    steps.REAL_MOMENT: f"{_CUT} A distributed load counts by the resultant of the piece you keep.",
    steps.UNIT_MOMENT: f"{_CUT} Use the same $x$ and the same sign as for the real moment.",
    steps.SHARE: (
        "For bending, multiply $M$ by $m$, divide by this stretch's own $EI$, and integrate "
        "between its ends. For a change of length, multiply that by the unit load's tension there. "
        "For a support, multiply the unit load's reaction by how far the support moves against it."
    ),
}
