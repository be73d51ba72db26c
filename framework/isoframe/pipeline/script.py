"""The model as a script that needs only OpenSeesPy."""

from isoframe.analysis.history.cases import history_case_of
from isoframe.analysis.history.direct import full_model
from isoframe.analysis.preparation import prepare_model
from isoframe.analysis.structure import CENTRED
from isoframe.errors import InputError, Place
from isoframe.opensees.script import script_of
from isoframe.readers.modelfile.model import Model


def export_script(model: Model, bound: str | None) -> str:
    prepared = prepare_model(model)
    bound = bound or ("nominal" if prepared.isolated else "fixed")
    if bound not in prepared.bound_models:
        raise InputError(
            f"found '{bound}'; this model has: {', '.join(prepared.bound_models)}", Place("--bound")
        )
    history_case = history_case_of(prepared, bound, CENTRED)
    title = f"{model.name}, " + ("fixed at its base" if bound == "fixed" else f"{bound} bearing properties")
    return script_of(full_model(history_case), title, history_case.dt)
