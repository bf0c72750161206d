"""Materials as people have them: data sheets, plies of their own, names, libraries and expansions."""

import pytest

from bondline import InputError, Isotropic, example_case, load_case, solve
from bondline.joints import builtin_material, case_from_dict, case_to_dict

METAL = "material = { E = 70000, nu = 0.33 }"
TAPE = "E1 = 125000, E2 = 8500, G12 = 4400, nu12 = 0.31"


@pytest.fixture
def coupon(case_file):
    """The coupon, with these lines for ``upper`` and at the top of the file."""

    def load(upper=f"thickness = 1.6\n{METAL}", top="", *edits):
        path = case_file(
            "pinned-coupon", (f"thickness = 1.6\n{METAL}", upper), ("[joint]", f"{top}\n[joint]"), *edits
        )
        return load_case(path)

    return load


def test_four_constants_are_enough_for_tape_and_the_rest_are_listed(coupon):
    case = coupon(f'thickness = 1.6\nlayup = "[0/90]s"\nmaterial = {{ {TAPE} }}')
    assert all(f"upper.material.{key}" in " ".join(case.assumed) for key in ("nu23", "E3", "G13", "G23"))
    assert not case.warnings


def test_a_fabric_with_four_constants_is_asked_for_the_rest(coupon):
    fabric = "E1 = 60000, E2 = 58000, G12 = 4500, nu12 = 0.05"
    (warning,) = coupon(f"thickness = 1.6\nmaterial = {{ {fabric} }}").warnings
    assert "fabric" in warning
    assert "E3" in warning
    whole = f"{fabric}, E3 = 9000, G13 = 3000, G23 = 3000, nu13 = 0.3, nu23 = 0.3"
    assert not coupon(f"thickness = 1.6\nmaterial = {{ {whole} }}").warnings


def test_plies_have_their_own_material_and_thickness(coupon):
    plies = '[{ E = 70000, nu = 0 }, { E = 10000, nu = 0 }]\nply_thickness = [0.5, "1500 µm"]'
    case = coupon(f"material = {plies}")
    plate = case.upper.plate()
    # By hand: A is the sum of E t, and B that of E t times the ply's distance from the mid-plane.
    assert (case.upper.thickness, plate.extension) == pytest.approx((2, 50000))
    assert abs(plate.coupling) == pytest.approx(35000 * 0.75 - 15000 * 0.25)
    assert case_from_dict(case_to_dict(case)) == case


@pytest.mark.parametrize("model", ["fem", "layerwise", "sandwich", "tsai", "renton-vinson"])
def test_a_sheet_cut_into_plies_is_the_same_sheet(model, coupon):
    sheet = "{ E = 70000, nu = 0.33 }"
    cut = coupon(f"material = [{sheet}, {sheet}, {sheet}]\nply_thickness = [0.3, 1.0, 0.3]")
    # The two may be meshed differently, so they agree only to the default tol.
    assert solve(cut, model).peak_shear == pytest.approx(solve(coupon(), model).peak_shear, rel=1e-3)


@pytest.mark.parametrize(
    ("upper", "words"),
    [
        ('material = ["steel", "titanium"]\nply_thickness = [1, 1, 1]', ["upper", "2", "3"]),
        ('material = ["steel", "titanium"]\nlayup = "[0/90]s"\nply_thickness = 1', ["upper.material", "4"]),
        ('material = ["steel", "titanum"]\nply_thickness = 1', ["upper.material", "[2]", "titanium"]),
        ('material = "steel"\nply_thickness = [1, -1]', ["upper.ply_thickness", "-1"]),
        ('material = { base = "steal" }\nthickness = 1', ["upper.material.base", "steel"]),
    ],
)
def test_plies_that_do_not_match_are_refused(upper, words, coupon):
    with pytest.raises(InputError) as error:
        coupon(upper)
    assert all(word in str(error.value) for word in words)


def test_a_users_name_comes_before_a_built_in_one(coupon):
    case = coupon('thickness = 1.6\nmaterial = "Steel"', "[materials.steel]\nE = 199000\nnu = 0.28")
    assert case.upper.material == Isotropic(E=199000, nu=0.28)


def test_a_library_keeps_its_own_units_and_brings_its_laws(coupon, tmp_path):
    (tmp_path / "ours.toml").write_text(
        'units = "in-lbf"\n[materials.sheet]\nE = 1e7\nnu = 0.3\nCTE = 13e-6\n'
        '[materials.paste]\nE = "2 GPa"\nnu = 0.35\nlaw = { type = "elastic-plastic", shear_yield = 5000 }\n'
    )
    paste = ("material = { E = 2000, nu = 0.35 }", 'material = "paste"')
    case = coupon('thickness = 1.6\nmaterial = "sheet"', 'library = "ours.toml"', paste)
    found = case.upper.material.E, case.upper.material.expansion, case.adhesive.law.shear_yield
    # At 6894.757 Pa to the psi, and 1.8 °F to the kelvin.
    assert found == pytest.approx((68947.57, 23.4e-6, 34.473786))
    # What is stored with a sweep must not need the library.
    (tmp_path / "ours.toml").unlink()
    assert case_from_dict(case_to_dict(case)) == case
    with pytest.raises(InputError, match=r"ours\.toml"):
        coupon(top='library = "ours.toml"')


def test_a_built_in_adhesive_brings_its_curve_unless_told_not_to(coupon):
    def adhesive(lines):
        return coupon(f"thickness = 1.6\n{METAL}", "", ("material = { E = 2000, nu = 0.35 }", lines)).adhesive

    law = adhesive('material = "araldite-2015"').law
    # Viana and others (2019), Table 1, at second hand, as the built-in material cites it.
    assert (law.stress[1:], law.strain[-1]) == ((14.6, 17.9), 0.439)
    assert adhesive('material = "araldite-2015"\nlaw = "none"').law is None


def test_built_in_materials_convert_and_say_what_they_are_for(run):
    steel = builtin_material("steel", "in-lbf")
    assert (steel.E, steel.expansion) == pytest.approx((210e9 / 6894.757, 12e-6 / 1.8))
    assert "no design allowables" in " ".join(run("materials").out.split())


@pytest.mark.parametrize(
    ("given", "per_kelvin"),
    [
        ('expansion = "23 ppm/K"', 23e-6),
        ('alpha = "13 µin/in/°F"', 23.4e-6),
        ('CTE = "23e-6 /°C"', 23e-6),
        ('expansion = "23 µm/(m·K)"', 23e-6),
    ],
)
def test_an_expansion_is_read_as_data_sheets_give_it(given, per_kelvin, case_file):
    case = load_case(case_file("cured-lap", ("expansion = 23e-6", given)))
    assert case.upper.material.expansion == pytest.approx(per_kelvin)


@pytest.mark.parametrize("given", ['"-180 °F"', '"-100 °C"', '"-100 K"', '"-180 degF"', '"-180 F"'])
def test_a_temperature_is_a_difference(given, case_file):
    assert load_case(case_file("cured-lap", ("-100.0", given))).load.temperature_change == pytest.approx(-100)


def test_a_missing_expansion_is_named_and_only_the_adhesives_is_assumed(case_file):
    with pytest.raises(InputError, match=r"lower\.material\.expansion"):
        load_case(case_file("cured-lap", (", expansion = 12e-6", "")))
    case = load_case(case_file("cured-lap", (", expansion = 60e-6", "")))
    assert any("adhesive.material.expansion" in each for each in case.assumed)
    assert solve(case, "layerwise").peak_peel == pytest.approx(
        solve(example_case("cured-lap"), "layerwise").peak_peel
    )


def test_an_expansion_without_its_millionth_gets_a_warning(case_file):
    (warning,) = load_case(case_file("cured-lap", ("23e-6", "23"))).warnings
    assert "23e-6" in warning


def test_a_plys_law_is_refused_and_never_dropped(coupon):
    soft = '[materials.soft]\nbase = "steel"\nlaw = { type = "elastic-plastic", yield_stress = 100 }'
    plies = 'material = ["steel", "soft"]\nply_thickness = 0.8'
    with pytest.raises(InputError, match=r"upper\.material\[2\] = 'soft'.*law = \"none\""):
        coupon(plies, soft)
    assert coupon(f'{plies}\nlaw = "none"', soft).upper.law is None


def test_a_constant_given_beside_a_base_replaces_one_of_its_own(coupon):
    material = coupon('thickness = 1.6\nmaterial = { base = "steel", G = 84000 }').upper.material
    # The base's E stays, and nu = E/(2G) - 1.
    assert (material.E, material.nu) == pytest.approx((210000, 0.25))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            '[materials.a]\nbase = "b"\n[materials.b]\nbase = "steel"',
            r"materials\.a\.base = 'b'.*defined above",
        ),
        ('[materials.my-al]\nbase = "steel"\n[materials.my_al]\nbase = "titanium"', "rename one"),
    ],
)
def test_names_that_cannot_be_resolved(tables, message, coupon):
    with pytest.raises(InputError, match=message):
        coupon(top=tables)


@pytest.mark.parametrize(
    ("upper", "warning"),
    [
        ('material = { E = 70000, nu = 0.33, expansion = "23e-6 ppm/K" }\nthickness = 1.6', "far less"),
        (f"material = {{ {TAPE}, expansion1 = 3e-5, expansion2 = -5e-7 }}\nthickness = 1.6", "swapped"),
        ('material = "carbon-tape"\nlayup = "[0/90/0]"\nply_thickness = [0.125, 125, 0.125]', "1000 times"),
    ],
)
def test_slips_in_plies_and_expansions_are_warned_of(upper, warning, coupon):
    edits = (METAL, 'material = "steel"'), ("[load]", "[load]\ntemperature_change = -50")
    (found,) = coupon(upper, "", *edits).warnings
    assert warning in found
