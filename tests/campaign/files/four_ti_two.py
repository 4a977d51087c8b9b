"""Projects with companions, against the generators that `zsolve` and `hilbert` find."""

from ..program import written as script
from .trial import NoReadingError, Sample, rows_text


def written(random):
    height, width = random.randint(1, 2), random.randint(2, 3)
    program = random.choice(("zsolve", "zsolve", "hilbert"))

    def row(length, *choices):
        return rows_text([(1, length), random.choices(choices, k=length)])

    matrix = rows_text([(height, width), *([random.randint(-3, 3) for _ in range(width)] for _ in range(height))])
    files = {"file.lat" if random.random() < 0.25 else "file.mat": matrix}
    companions = {"file.sign": row(width, 1, 1, -1, 0)}
    if "file.mat" in files:
        companions["file.rel"] = row(height, "<", ">", "=", -1, 0, 1)
        companions |= {"file.rhs": row(height, -2, 0, 1, 3)} if program == "zsolve" else {}
    return Sample(files | {name: text for name, text in companions.items() if random.random() < 0.7}, f"4ti2-{program}")


def reading(sample, run):
    found = run(sample.format.removeprefix("4ti2-"), "-q", "file", output="file.*")
    if not found.keys() & {"file.zhom", "file.hil"}:
        raise NoReadingError
    width = int(next(iter(sample.files.values())).split()[1])
    rows = {name: [tuple(line.split()) for line in text.splitlines()[1:]] for name, text in found.items()}
    origin = [(0,) * width]
    starts, steps = rows.get("file.zinhom", origin), rows.get("file.zhom", rows.get("file.hil"))
    theirs = f"{script(set(starts))} + semigroup({script(origin + steps)})"
    near = f"(-3..3)^{width}"
    return f"S & {near} == ({theirs} + lattice({script(origin + rows.get('file.zfree', []))})) & {near}", "true"
