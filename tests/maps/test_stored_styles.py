from xml.etree import ElementTree

from ishigaki.engine.inventory.inventory import Inventory
from ishigaki.engine.inventory.schema import SECTIONS, WALLS
from ishigaki.engine.inventory.table import Change, Table
from ishigaki.engine.maps.relations import relations
from ishigaki.engine.maps.stored import LAYER_STYLES, default_style_changes, layer_qml
from support.castles import GOOD, castle


def styled(inventory, changes=(), language="en"):
    inventory.save([*changes, *default_style_changes(inventory.after(changes), language)])
    return Inventory(inventory.store)


def stored_styles(inventory):
    return {row["styleName"]: row for row in inventory.table(LAYER_STYLES).rows()}


def with_field(inventory, name):
    return styled(inventory, [inventory.change(WALLS, fields=[WALLS.field(name)])])


def edited(inventory, style_name, **cells):
    fid = inventory.table(LAYER_STYLES).fids[list(stored_styles(inventory)).index(style_name)]
    inventory.store.commit([Change("layer_styles", update=Table.from_rows([cells], [fid]))])
    return Inventory(inventory.store)


def test_the_verdict_style_becomes_the_default_and_a_second_run_changes_nothing():
    inventory = styled(castle([GOOD]))
    assert stored_styles(inventory)["ishigaki_verdict"]["useAsDefault"]
    assert default_style_changes(inventory, "en") == []


def test_our_style_follows_new_fields_and_the_language_in_place():
    inventory = styled(with_field(styled(castle([GOOD])), "crowd"), language="ja")
    (row,) = (r for r in inventory.table(LAYER_STYLES).rows() if r["useAsDefault"])
    assert "群衆荷重" in row["styleQML"]


def test_a_style_is_stored_only_once_its_field_exists():
    inventory = styled(castle([GOOD]))
    assert "ishigaki_kh_ratio" not in stored_styles(inventory)
    assert not stored_styles(with_field(inventory, "kh_ratio"))["ishigaki_kh_ratio"]["useAsDefault"]


def test_a_style_of_ours_that_the_user_saved_over_is_theirs():
    inventory = edited(styled(castle([GOOD])), "ishigaki_verdict", styleQML="<qgis/>")
    assert (
        stored_styles(with_field(inventory, "crowd"))["ishigaki_verdict"]["styleQML"] == "<qgis/>"
    )


def test_the_users_default_stays_the_default_and_ours_is_stored_beside_it():
    inventory = edited(styled(castle([GOOD])), "ishigaki_verdict", styleName="mine")
    before = stored_styles(inventory)["mine"]
    after = stored_styles(with_field(inventory, "crowd"))
    assert after["mine"] == before
    assert not after["ishigaki_verdict"]["useAsDefault"]


def test_ours_is_the_default_again_when_the_layer_has_none():
    inventory = edited(styled(castle([GOOD])), "ishigaki_verdict", useAsDefault=False)
    assert stored_styles(styled(inventory))["ishigaki_verdict"]["useAsDefault"]


def test_a_users_table_that_only_shares_a_name_with_ours_gets_no_style_and_no_relation():
    inventory = castle(
        [{"wall_id": "A", **GOOD}],
        checks=[{"wall_id": "A", "payee": "mason"}],
        courses=[{"title": "Masonry for beginners"}],
        buildings=[{"name": "Keep"}],
    )
    assert set(styled(inventory).table(LAYER_STYLES).column("f_table_name")) == {"walls"}
    assert relations(inventory) == []


def test_sections_without_points_get_a_form_and_no_symbols():
    inventory = castle([{"wall_id": "A"}], sections=[{"WALL_ID": "A", "section_id": "1"}])
    document = ElementTree.fromstring(layer_qml(inventory, SECTIONS, "en"))
    assert document.find("renderer-v2") is None
    assert document.find(".//alias[@field='WALL_ID']").get("name") == "Wall id"
    (relation,) = relations(inventory)
    assert (relation.id, relation.child_column) == ("ishigaki_sections", "WALL_ID")


def test_a_users_field_with_a_results_name_stays_editable_and_is_never_marked_stale():
    inventory = castle([{"diagnosis_status": "seen in 2019", '<b>"x"&': 1, **GOOD}])
    document = ElementTree.fromstring(layer_qml(inventory, WALLS, "en"))
    own = document.find(".//attributeEditorContainer[@name='Other fields']")
    assert [field.get("name") for field in own] == ["diagnosis_status", '<b>"x"&']
    assert document.find("editable") is None
    assert document.find("defaults") is None
