# The lab's marimo app: controls and layout alone. marimo's format leaves its cells untyped.
# mypy: disable-error-code="no-untyped-def, no-untyped-call"

import marimo

app = marimo.App(width="full", app_title="isoframe lab")


@app.cell
def _():
    import marimo as mo

    from isoframe.errors import AnalysisError
    from isoframe.lab import page
    from isoframe.lab.building import DEVICES, MAXIMUM_STOREYS
    from isoframe.lab.earthquakes import EARTHQUAKES
    from isoframe.lab.experiment import Choice, experiment
    from isoframe.lab.labels import words_in

    words = words_in()
    return AnalysisError, Choice, DEVICES, EARTHQUAKES, MAXIMUM_STOREYS, experiment, mo, page, words


@app.cell
def _(Choice, DEVICES, EARTHQUAKES, MAXIMUM_STOREYS, mo, words):
    def _slider(key, start, stop, step, value):
        return mo.ui.slider(
            start, stop, step, value, debounce=True, show_value=True, label=words[key], full_width=True
        )

    def _menu(key, names, value):
        return mo.ui.dropdown(
            {words[name]: name for name in names}, words[value], label=words[key], full_width=True
        )

    storeys = _slider("storeys", 2, MAXIMUM_STOREYS, 1, Choice.storeys)
    device = _menu("device", DEVICES, Choice.device)
    period = _slider("period", 1.5, 5.0, 0.25, Choice.period)
    strength = _slider("strength", 2, 20, 1, round(100 * Choice.strength))
    earthquake = _menu("earthquake", EARTHQUAKES, Choice.earthquake)
    intensity = _slider("intensity", 10, 150, 10, round(100 * Choice.intensity))
    return device, earthquake, intensity, period, storeys, strength


@app.cell
def _(device, earthquake, intensity, mo, period, storeys, strength, words):
    _help = mo.Html(f"<small>{words[f'{device.value}_help']}</small>")
    _controls = [storeys, device, period, strength, _help, earthquake, intensity]
    mo.sidebar(mo.vstack([mo.md(f"### {words['title']}"), *_controls], gap=1), width="290px")
    return


@app.cell
def _(
    AnalysisError,
    Choice,
    device,
    earthquake,
    experiment,
    intensity,
    mo,
    page,
    period,
    storeys,
    strength,
    words,
):
    _choice = Choice(
        storeys=storeys.value,
        device=device.value,
        period=period.value,
        strength=strength.value / 100,
        earthquake=earthquake.value,
        intensity=intensity.value / 100,
    )
    try:
        _result = experiment(_choice)
    except AnalysisError as _error:
        mo.stop(True, mo.callout(f"{words['failed']}: {_error}", kind="danger"))
    # One output, so that no part ever shows an earlier choice.
    mo.vstack(
        [
            mo.iframe(page.film(_result, words), height="340px"),
            mo.Html(page.table(_result, words)),
            mo.Html(page.picture(_result, words)),
            mo.Html(f"<small>{words['assumptions']}</small>"),
        ]
    )
    return


if __name__ == "__main__":
    app.run()
