"""Checks the JSON result of a base in two ways that share no code with the run:

    python3 scripts/check_base.py docs/results/9142485811200.json

It samples random residues by the plain recurrence, in Python, and compares the estimates with the
result. Then it compares the program's backend with its reference backend on random shards.
"""

import argparse
import functools
import json
import math
import random
import statistics
import subprocess
import sys
from pathlib import Path

ALLOWED_ERRORS = 4.5
SHARD_SIZE = 20_000_000


@functools.cache
def complexity(n: int) -> int:
    if n <= 1:
        return n
    sums = [complexity(a) + complexity(n - a) for a in range(1, n // 2 + 1)]
    return min(sums + [complexity(d) + complexity(n // d) for d in range(2, n) if n % d == 0])


def cost(base: int, residue: int, primes: list[int]) -> int:
    @functools.cache
    def of(b: int) -> int:
        r = residue // (base // b)
        steps = (complexity(p) + complexity(r % p) + of(b // p) for p in primes if b % p == 0)
        return min(steps, default=0)

    return of(base)


def estimates(base: int, primes: list[int], samples: int) -> dict[str, tuple[float, float]]:
    """C_avg in log3, and alpha, each with its standard error."""
    generator = random.Random(base)
    costs = [cost(base, generator.randrange(base), primes) for _ in range(samples)]
    powers = [3 ** (each / 3) for each in costs]
    digits, mean_power = math.log(base, 3), statistics.fmean(powers)
    return {
        "c_avg_log3": (
            statistics.fmean(costs) / digits,
            statistics.stdev(costs) / samples**0.5 / digits,
        ),
        "alpha": (
            math.log(mean_power, base),
            statistics.stdev(powers) / samples**0.5 / mean_power / math.log(base),
        ),
    }


def histogram(program: str, base: int, shard: str, backend: str) -> object:
    command = [
        program,
        "--base",
        str(base),
        "--shard",
        shard,
        "--backend",
        backend,
        "--format",
        "json",
    ]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["histogram"]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("result", type=Path)
    parser.add_argument("--samples", type=int, default=10000)
    parser.add_argument("--shards", type=int, default=5)
    parser.add_argument("--program", default=str(Path(__file__).parent.parent / "build/icx-gpu"))
    given = parser.parse_args()
    result = json.loads(given.result.read_bytes())
    base = int(result["base"])
    primes = [int(power.split("^")[0]) for power in result["factors"].split("*")]

    agrees = True
    for key, (estimate, error) in estimates(base, primes, given.samples).items():
        print(f"{key}: computed {result[key]}, estimated {estimate:.4f} +- {error:.4f}")
        agrees &= abs(estimate - result[key]) <= ALLOWED_ERRORS * error
    count = base // SHARD_SIZE + 1
    for index in random.Random(base).sample(range(count), min(count, given.shards)):
        found, expected = (
            histogram(given.program, base, f"{index}/{count}", backend)
            for backend in ("auto", "reference")
        )
        print(f"shard {index}/{count}: {'agrees' if found == expected else 'differs'}")
        agrees &= found == expected
    return 0 if agrees else 1


if __name__ == "__main__":
    sys.exit(main())
