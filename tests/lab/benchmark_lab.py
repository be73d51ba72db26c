"""Times the lab's answer to each kind of change: analysis and drawing, without the browser.

Run it with `python tests/lab/benchmark_lab.py`.
"""

import time
from dataclasses import replace

from isoframe.lab import page
from isoframe.lab.experiment import Choice, experiment, warm_up
from isoframe.lab.labels import words_in

CHANGES = [
    {"strength": 0.08},
    {"device": "viscous"},
    {"device": "pendulum"},
    {"earthquake": "pulse"},
    {"earthquake": "simulated_2"},
]


def answer(choice):
    result, words = experiment(choice), words_in("en")
    return page.film(result, words), page.table(result, words), page.picture(result, words)


if __name__ == "__main__":
    warm_up()
    choice = Choice()
    answer(choice)
    for change in [
        *CHANGES,
        {"storeys": 12, "device": "lead_rubber", "period": 4.0},
        *CHANGES[1:],
        {"storeys": 2},
    ]:
        choice, wall, cpu = replace(choice, **change), time.perf_counter(), time.process_time()
        answer(choice)
        print(
            f"{time.perf_counter() - wall:5.2f} s ({time.process_time() - cpu:4.2f} s of CPU)  "
            f"{choice.storeys:2} storeys, {choice.device}, {choice.earthquake}; changed: {', '.join(change)}"
        )
