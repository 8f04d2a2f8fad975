"""The benchmark models in SimPy, with the same arguments and answers as the C baselines."""
import random
import sys
from typing import Any, Generator, List

import simpy

Process = Generator[Any, Any, None]


def mm1(customers: int) -> float:
    env = simpy.Environment()
    server = simpy.Resource(env)
    total_stay = 0.0

    def visit() -> Process:
        nonlocal total_stay
        arrived = env.now
        with server.request() as turn:
            yield turn
            yield env.timeout(random.expovariate(1 / 1000))
        total_stay += env.now - arrived

    def source() -> Process:
        for _ in range(customers):
            yield env.timeout(random.expovariate(0.9 / 1000))
            env.process(visit())

    env.process(source())
    env.run()
    return total_stay / customers


def hold(pending: int, events: int) -> float:
    env = simpy.Environment()
    begun = 0
    ended_at: List[float] = []

    def holder() -> Process:
        nonlocal begun
        while begun < events:
            begun += 1
            yield env.timeout(random.expovariate(1e-6))
        ended_at.append(env.now)

    for _ in range(pending):
        env.process(holder())
    while not ended_at:
        env.step()
    return ended_at[0]


class Network:
    """The system of examples/terminals.sol."""

    SITE_OF = [0, 1, 0, 1, 0, 2]
    REPLY_LENGTHS = [3, 3, 4, 4, 4, 4, 4, 5, 5, 5]
    COMPUTING_TIME = {3: 250, 4: 300, 5: 400}

    def __init__(self) -> None:
        env = self.env = simpy.Environment()
        self.desks = [simpy.Resource(env) for _ in range(6)]
        self.line, self.computer = simpy.Resource(env), simpy.Resource(env)
        self.is_site_busy = [False] * 3
        self.requests = [0] * 6
        self.answers = [env.event() for _ in range(6)]
        self.line_time = 0
        for process in [self.door(), self.user(), self.user(), self.poll(5), self.poll(2)]:
            env.process(process)
        for _ in range(6):
            env.process(self.other_buffer())

    def door(self) -> Process:
        while True:
            self.env.process(self.user())
            yield self.env.timeout(random.randint(0, 5000))

    def user(self) -> Process:
        desk = random.randrange(6)
        with self.desks[desk].request() as turn:
            yield turn
            yield self.env.timeout(random.randint(6000, 8000))
            self.requests[desk] = random.choice(self.REPLY_LENGTHS)
            self.answers[desk] = self.env.event()
            yield self.answers[desk]

    def use_line(self, duration: int) -> Any:
        self.line_time += duration
        return self.env.timeout(duration)

    def reach_site(self, site: int) -> Generator[Any, Any, Any]:
        """Gives the hold on the line if the site answered, and else None."""
        yield self.env.timeout(1)
        turn = self.line.request()
        yield turn
        yield self.use_line(5)
        if not self.is_site_busy[site]:
            self.is_site_busy[site] = True
            return turn
        yield self.use_line(80)
        self.line.release(turn)
        return None

    def poll(self, desk: int) -> Process:
        words = 0
        while not words:
            desk = (desk + 1) % 6
            turn = yield from self.reach_site(self.SITE_OF[desk])
            if not turn:
                continue
            yield self.use_line(15)
            words, self.requests[desk] = self.requests[desk], 0
            yield self.use_line(395 if words else 65)
            while words and random.random() < 0.02:
                yield self.use_line(190)
            if words:
                self.env.process(self.reply(desk, words))
                yield self.use_line(20)
            self.is_site_busy[self.SITE_OF[desk]] = False
            self.line.release(turn)

    def compute(self, words: int) -> Process:
        with self.computer.request() as turn:
            yield turn
            yield self.env.timeout(self.COMPUTING_TIME[words])

    def reply(self, desk: int, words: int) -> Process:
        yield from self.compute(words)
        while words:
            turn = yield from self.reach_site(self.SITE_OF[desk])
            if not turn:
                continue
            yield self.use_line(155)
            while random.random() < 0.01:
                yield self.use_line(100)
            self.line.release(turn)
            words -= 1
            if not words:
                self.env.process(self.poll(desk))
            yield self.env.timeout(325)
            self.is_site_busy[self.SITE_OF[desk]] = False
            yield self.env.timeout(170)
        self.answers[desk].succeed()

    def other_buffer(self) -> Process:
        while True:
            yield self.env.timeout(random.randint(3200, 5000))
            yield from self.compute(random.choice(self.REPLY_LENGTHS))


def terminals(end: int) -> float:
    network = Network()
    network.env.run(until=end)
    return network.line_time / end


if __name__ == "__main__":
    random.seed(1)
    sizes = [int(size) for size in sys.argv[2:]]
    name = sys.argv[1]
    print(hold(*sizes) if name == "hold" else mm1(*sizes) if name == "mm1" else terminals(*sizes))
