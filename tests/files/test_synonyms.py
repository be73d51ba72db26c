"""A standard term is accepted wherever its released key is, and is never written."""

import pytest
import yaml

import isoframe
from buildings import BEARING, SMALL, model_of, small, write_model
from isoframe.bearing_tests.specimen import BearingFile, read_devices
from isoframe.files.schema import Schema, json_schema
from isoframe.files.synonyms import SYNONYMS
from isoframe.messages import using_language
from isoframe.readers.modelfile.loading import load_with_settings
from isoframe.readers.modelfile.schema import ModelFile
from isoframe.sizing.catalogue import Catalogue
from isoframe.studies.plan import read_plan

BASE = {"beams": "V", "floor": "office"}
STANDARD = small(base=BASE | {"isolator_offset": 0.8}, storeys=None, stories=SMALL["storeys"])


def test_a_model_in_standard_terms_is_the_same_and_is_written_in_the_released_ones():
    standard = model_of(
        STANDARD,
        analysis={"bounds": ["Fixed_Base"]},
        **{"floors.office.live_load_fraction": 0.4, "site.values": {"maximum_height": 25}},
    )
    released = model_of(
        analysis={"bounds": ["fixed"]}, **{"floors.office.live_share": 0.4, "site.values.greatest_height": 25}
    )
    assert standard.resolved(None) == released.resolved(None)
    assert yaml.safe_load(standard.resolved(None))["base"]["drop"] == 0.8


@pytest.mark.parametrize(("parent", "key"), [(SMALL, "isolator_offset"), (STANDARD, "drop")])
def test_a_child_and_a_setting_may_use_the_other_spelling(tmp_path, parent, key):
    path = write_model(tmp_path, parent)
    child = write_model(tmp_path, {"extends": "model.yaml", "base": {key: 0.3}}, "child.yaml")
    models = (
        isoframe.load(child),
        isoframe.load(path, base={key: 0.3}),
        load_with_settings(path, [f"base.{key}=0.3"]),
    )
    assert [model.file.base.drop for model in models] == [0.3] * 3


def test_both_spellings_in_one_mapping_are_refused():
    with pytest.raises(isoframe.InputError, match="'isolator_offset' and 'drop' are the same key"):
        model_of(small(base=BASE | {"isolator_offset": 0.8, "drop": 0.8}))


def test_errors_name_each_key_as_its_own_file_spells_it(tmp_path):
    write_model(tmp_path, STANDARD | {"modelling": {"p_delta": "maybe"}})
    child = write_model(
        tmp_path, {"extends": "model.yaml", "modeling": {"rigid_zone_factor": 2}}, "child.yaml"
    )
    with pytest.raises(isoframe.InputError) as error:
        load_with_settings(child, ["base.drop=-1", "stories.0.columns=Z"])
    for key in ("modelling.p_delta", "modeling.rigid_zone_factor", "base.drop", "stories.0.columns"):
        assert f", {key}: " in str(error.value)


def test_the_users_own_names_are_left_alone():
    sections = dict.fromkeys(("drop", "isolator_offset", "stories"), SMALL["sections"]["C"])
    model = model_of(sections=sections, **{"storeys.0.columns": "isolator_offset"})
    assert list(model.file.sections) == ["C", "V", "drop", "isolator_offset", "stories"]
    assert model.file.storeys[0].columns == "isolator_offset"


def test_a_bearing_file(tmp_path):
    content = {"format": 1, "isolator": BEARING | {"displacement_capacity": 0.5}, "displacement": 0.3}
    (specimen,) = read_devices(write_model(tmp_path, content | {"mean_load": 900})).specimens
    assert (specimen.type.device.capacity, specimen.mean_load) == (0.5, 900)


def test_a_study(tmp_path):
    study = {
        "model": write_model(tmp_path),
        "vary": {"base.isolator_offset": [0.5, 1]},
        "limit": {"key": "base.isolator_offset", "checks": ["seismic_separation"]},
        "plots": {"a": {"x": "base.isolator_offset", "y": "checks.seismic_separation.demand"}},
    }
    file = read_plan(None, study).file
    assert (*file.vary, file.limit.key, file.plots["a"].x) == ("base.drop",) * 3
    assert (file.limit.checks, file.plots["a"].y) == (("joint",), ("checks.joint.demand",))
    with pytest.raises(isoframe.InputError, match="set or varied elsewhere"):
        read_plan(None, study | {"set": {"base.drop": 1}})


def test_every_synonym_stands_for_a_key_and_hides_none():
    schemas, keys = [Schema], set()
    for schema in schemas:
        schemas += schema.__subclasses__()
        own = [*schema.model_fields, *filter(None, map(SYNONYMS["key"].get, schema.model_fields))]
        assert len(own) == len(set(own)), schema
        keys |= set(schema.model_fields)
    assert {BearingFile, Catalogue} <= set(schemas)
    assert set(SYNONYMS["key"]) <= keys


def test_the_json_schema_has_the_synonyms_and_describes_every_key_in_either_language():
    english = json_schema(ModelFile)
    with using_language("es"):
        spanish = json_schema(ModelFile)
    assert "storeys" not in english["required"]
    assert {"oneOf": [{"required": ["storeys"]}, {"required": ["stories"]}]} in english["allOf"]
    assert "media altura" in spanish["$defs"]["Base"]["properties"]["isolator_offset"]["description"]
    parts = {"": english, **english["$defs"]}
    bare = [
        (name, key)
        for name in parts
        for key, each in parts[name]["properties"].items()
        if not each.get("description")
    ]
    assert bare == []
