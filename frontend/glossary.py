"""Engineering terms, explained for a reader who is no engineer."""

from core.i18n import noted

GLOSSARY = {
    "ratio": (
        noted("Safety ratio", "term"),
        noted("What the building can resist, divided by what the tsunami does to it. 1.0 or more is enough."),
    ),
    "collapse": (
        noted("Collapse", "term"),
        noted("The push of the water breaks the columns and walls of a storey."),
    ),
    "overturning": (
        noted("Overturning", "term"),
        noted("The push of the water tips the whole building over."),
    ),
    "sliding": (
        noted("Sliding", "term"),
        noted("The push of the water moves the whole building sideways, off its foundation."),
    ),
    "buoyancy": (
        noted("Buoyancy", "term"),
        noted("The lift of the water. It makes a building lighter, and so easier to tip over or slide."),
    ),
    "depth": (
        noted("Inundation depth", "term"),
        noted("How deep the water is expected to be above the ground, by the tsunami hazard map."),
    ),
    "water_level": (
        noted("Reference water level", "term"),
        noted("The inundation depth plus the rise of the water where it strikes a building."),
    ),
    "depth_coefficient": (
        noted("Depth coefficient", "term"),
        noted(
            "How hard the flow strikes, from 1.5 to 3. The water presses as if it were this many times "
            "as deep. It is lower behind a seawall or other buildings, and far from the shore."
        ),
    ),
    "short_side": (
        noted("Short side", "term"),
        noted("The length of the building's narrower side, seen from above. A wider building is steadier."),
    ),
    "limit_depth": (
        noted("Limit depth", "term"),
        noted("The greatest inundation depth that the building withstands by this calculation."),
    ),
    "primary": (
        noted("Primary judgement", "term"),
        noted(
            "A quick, severe check from a few facts such as storeys and size. A building that does not "
            "pass it may still be shown safe by a secondary judgement."
        ),
    ),
    "secondary": (
        noted("Secondary judgement", "term"),
        noted("A detailed check, from structural data that an engineer takes from the building's drawings."),
    ),
    "tsunami": (
        noted("Safety against the tsunami", "term"),
        noted("The building must not collapse, overturn or slide in the expected tsunami."),
    ),
    "seismic": (
        noted("Earthquake resistance", "term"),
        noted(
            "The building must first survive the earthquake: it meets the standard of June 1981, "
            "or a diagnosis or retrofit shows that it is as strong."
        ),
    ),
    "refuge": (
        noted("Height of the refuge", "term"),
        noted("People must be able to reach a floor or roof that stays well above the water."),
    ),
}
