"""4,096 samples of a wall against as many calls of `run`, and the memory as the samples grow."""

import time

from measuring import example, faster, peak_bytes, report

from khlab.engine import run
from khlab.engine.runtime.registry import new_case
from khlab.engine.runtime.sampling.study import study_of
from khlab.engine.runtime.varying import Varying
from khlab.engine.schema.uncertainty import Scatter, Uncertainty

SAMPLES, TIMED_RUNS = 4096, 256
SCATTERS = [
    Scatter(path="base_friction", distribution="lognormal", scatter=0.15),
    Scatter(path="layers.0.friction_angle_deg", distribution="normal", scatter=0.08),
]
GRADED = example("wall_stability")
WALLS = {
    "the 22 m wall": {key: value for key, value in GRADED.items() if not key.startswith(("level_", "grade"))},
    "the same, with a grade at two levels": GRADED,
    "three blocks with a crane": example("wall_stability", 1),
}


def sampled(case, samples):
    return study_of(case, Uncertainty(inputs=SCATTERS, samples=samples), None)


def main():
    for name, inputs in WALLS.items():
        case = new_case("wall_stability", inputs)
        run(case)
        sampled(case, 2)
        start_s = time.perf_counter()
        study = sampled(case, SAMPLES)
        ours_s = time.perf_counter() - start_s

        varying, paths = Varying(case), [each.path for each in SCATTERS]
        cases = [varying.changed(dict(zip(paths, row, strict=True))) for row in study.values[:TIMED_RUNS].tolist()]
        start_s = time.perf_counter()
        for each in cases:
            run(each)
        faster(f"{SAMPLES:,} samples, {name}", ours_s, (time.perf_counter() - start_s) * SAMPLES / TIMED_RUNS, 10)

    case = new_case("wall_stability", WALLS["the 22 m wall"])
    few, many = (peak_bytes(lambda count=count: sampled(case, count)) for count in (SAMPLES, 8 * SAMPLES))
    report("bytes for each further sample", (many - few) / (7 * SAMPLES), at_most=200)


if __name__ == "__main__":
    main()
