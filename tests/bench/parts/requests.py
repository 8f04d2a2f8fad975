"""What choosing a server, ranks, calendars and suspensions cost."""
from typing import Optional

from .measure import FEW_ROUNDS, check, turn_about
from .places import model
from .releases import CURRENT, edited
from .tables import head, row, verdict

SERVICE = 1e6
LOAD = 0.8


def mean_stay(servers: int) -> float:
    """Of M/M/c, by Erlang's recursion."""
    blocked = 1.0
    for count in range(1, servers + 1):
        blocked = LOAD * servers * blocked / (count + LOAD * servers * blocked)
    waiting = blocked / (1 - LOAD * (1 - blocked))
    return SERVICE * (1 + waiting / (servers * (1 - LOAD)))


def judge(title: str, ratio: float, most: Optional[float]) -> None:
    row(title, f"{ratio:.2f}", verdict(f"at most {most}", ratio <= most) if most else "none")


def costs() -> None:
    head("comparison", "time, as a multiple", "target")
    pool = model("pool")
    text = pool.read_text(encoding="utf-8")
    for old, new in (("facility SERVER[SERVERS]", "store SERVERS SERVER"), ("N, S, ", "N, "),
                     ("seize any SERVER[S]", "enter SERVER"), ("release SERVER[S]", "leave SERVER")):
        text = text.replace(old, new)
    sizes = (3, 3, 10, 1000)
    timings = turn_about([CURRENT.solvm(source, SERVERS=servers)
                          for source, servers in zip((edited(pool, text), pool, pool, pool), sizes)])
    for servers, timing in zip(sizes, timings):
        check(f"M/M/{servers}", timing.report["tables"]["STAY"]["mean"], mean_stay(servers), 0.02)
    judge("M/M/3 by `any`, against a store", timings[1].seconds / timings[0].seconds, 1.5)
    judge("`any` of 1,000 elements, against 10", timings[3].seconds / timings[2].seconds, 2)
    skilled = edited(pool, pool.read_text(encoding="utf-8").replace("any SERVER[S]", "any SERVER[S] where S > 0"))
    few, many = turn_about([CURRENT.solvm(skilled, SERVERS=servers, CUSTOMERS=200000) for servers in (10, 100)], FEW_ROUNDS)
    for servers, timing in ((10, few), (100, many)):
        check(f"M/M/{servers} with `where`", timing.report["tables"]["STAY"]["mean"], mean_stay(servers), 0.05)
    judge("`any` with `where` of 100 elements, against 10 (m is 10)", many.seconds / few.seconds, None)
    for title, name, steps, most in (("`by` in a queue of 10,000, against 100 (log n is 2, and n is 100)", "ranks", 2000000, None),
                                     ("closing and suspending with 10,000 waiters, against 100", "outages", 3000000, 1.5)):
        few, many = turn_about([CURRENT.solvm(model(name), N=size, STEPS=steps) for size in (100, 10000)], FEW_ROUNDS)
        for timing in (few, many):
            check(title, timing.report["variables"]["DONE"], steps)
        judge(title, many.seconds / few.seconds, most)
