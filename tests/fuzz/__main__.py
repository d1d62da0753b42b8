"""Run the fuzz targets under atheris, each in a process of its own, with the debug allocator."""

import argparse
import logging
import os
import re
import resource
import subprocess
import sys
import traceback
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import structlog

from tests.fuzz.target import MODULES, load

MAX_INPUT_BYTES = 8_192
HANG_S = 60


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(MODULES))
    parser.add_argument("--seconds", type=int, default=300, help="for each target")
    parser.add_argument("--out", type=Path, default=Path("build/fuzz"), help="corpus and faults")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.targets) - set(MODULES):
        parser.error(f"there is no target {min(unknown)}")
    if options.child:
        fuzz(options.targets[0], options.seconds, options.out)
    passed = [supervise(name, options.seconds, options.out) for name in options.targets or MODULES]
    sys.exit(0 if all(passed) else 1)


def supervise(name, seconds, out):
    folder = out / name
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    for old in folder.glob("fault-*"):
        old.unlink()
    command = [sys.executable, "-m", "tests.fuzz", name, "--child", f"--seconds={seconds}"]
    before_s = children_cpu_s()
    # libFuzzer ends the process with no clean-up, so its temporary files are removed from here.
    with (folder / "log").open("w") as log, TemporaryDirectory() as scratch:
        env = os.environ | {"TMPDIR": scratch, "PYTHONMALLOC": "debug"}
        status = subprocess.call([*command, f"--out={folder}"], stdout=log, stderr=log, env=env)
    runs = re.search(r"executed_units: (\d+)", (folder / "log").read_text(errors="replace"))
    faults = len(list(folder.glob("fault-*.txt")))
    print(
        f"{name}: {runs[1] if runs else 0} runs in {children_cpu_s() - before_s:.0f} s of CPU, "
        f"{faults} faults, status {status}; see {folder}",
        flush=True,
    )
    return status == faults == 0


def children_cpu_s():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def fuzz(name, seconds, folder):
    """Goes on after a fault, keeping the first input that fails at each place."""
    import atheris

    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.CRITICAL))
    with atheris.instrument_imports(include=["contramid"]):
        target = load(name)
    for index, seed in enumerate(target.seeds()):
        (folder / "corpus" / f"seed-{index}").write_bytes(seed)

    def run(data):
        try:
            target.run(data)
        except Exception as error:
            place = traceback.extract_tb((error.__cause__ or error).__traceback__)[-1]
            path = folder / f"fault-{Path(place.filename).stem}-{place.lineno}"
            if not path.exists():
                path.write_bytes(data)
                path.with_suffix(".txt").write_text(ascii(data) + "\n" + traceback.format_exc())

    def mutate(data, max_size, seed):
        rng = Random(seed)
        if target.mutate is None or rng.random() < 0.4:
            return atheris.Mutate(data, max_size)
        for _ in range(rng.choice([1, 1, 2, 4, 8])):
            data = target.mutate(data, rng)
        return data[:max_size]

    flags = [f"-max_total_time={seconds}", f"-max_len={MAX_INPUT_BYTES}", f"-timeout={HANG_S}"]
    flags += ["-len_control=0", "-print_final_stats=1", f"-artifact_prefix={folder}/"]
    atheris.Setup([sys.argv[0], str(folder / "corpus"), *flags], run, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
