"""Times the Python package. Each figure is the median of three, in seconds."""

import statistics
import timeit

import numpy
import pandas

import lindisc


def report(job, call):
    print(f"{job}: {statistics.median(timeit.repeat(call, number=1, repeat=3)):.3g}")


full = pandas.DataFrame(numpy.random.default_rng(1).lognormal(size=(1_000_000, 10))).add_prefix("x")
short = full.round(3)
matrices = numpy.random.default_rng(1).integers(-9, 10, (5000, 3, 3))
report("three decimals", lambda: lindisc.sample(short, size=10_000, balance="*"))
report("full doubles", lambda: lindisc.sample(full, size=10_000, balance="*"))
report("with probabilities", lambda: lindisc.sample(
    full, size=10_000, balance="*", proportional_to="x0", with_probabilities=True))
report("one small matrix", lambda: lindisc.compute(matrices[0]))
report("a batch of 5,000", lambda: lindisc.compute_many(matrices))
report("one small sample", lambda: lindisc.sample(short[:60], size=10, balance="x0"))
report("1,000 draws", lambda: lindisc.sample(
    short[:2896], size=400, balance="*", proportional_to="x0", draws=1000, threads=1))
