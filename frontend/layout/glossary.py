"""Engineering terms, explained for a reader who is no engineer."""

from core.i18n import translatable

GLOSSARY = {
    "ratio": (
        translatable("Safety ratio", "term"),
        translatable(
            "What the building can resist, divided by what the tsunami does to it. 1.0 or more is enough."
        ),
    ),
    "collapse": (
        translatable("Collapse", "term"),
        translatable("The push of the water breaks the columns and walls of a storey."),
    ),
    "overturning": (
        translatable("Overturning", "term"),
        translatable("The push of the water tips the whole building over."),
    ),
    "sliding": (
        translatable("Sliding", "term"),
        translatable("The push of the water moves the whole building sideways, off its foundation."),
    ),
    "buoyancy": (
        translatable("Buoyancy", "term"),
        translatable(
            "The lift of the water. It makes a building lighter, and so easier to tip over or slide."
        ),
    ),
    "depth": (
        translatable("Inundation depth", "term"),
        translatable("How deep the water is expected to be above the ground, by the tsunami hazard map."),
    ),
    "water_level": (
        translatable("Reference water level", "term"),
        translatable("The inundation depth plus the rise of the water where it strikes a building."),
    ),
    "depth_coefficient": (
        translatable("Depth coefficient", "term"),
        translatable(
            "How hard the flow strikes, from 1.5 to 3. The water presses as if it were this many times "
            "as deep. It is lower behind a seawall or other buildings, and far from the shore."
        ),
    ),
    "short_side": (
        translatable("Short side", "term"),
        translatable(
            "The length of the building's narrower side, seen from above. A wider building is steadier."
        ),
    ),
    "limit_depth": (
        translatable("Limit depth", "term"),
        translatable("The greatest inundation depth that the building withstands by this calculation."),
    ),
    "primary": (
        translatable("Primary judgement", "term"),
        translatable(
            "A quick, severe check from a few facts such as storeys and size. A building that does not "
            "pass it may still be shown safe by a secondary judgement."
        ),
    ),
    "secondary": (
        translatable("Secondary judgement", "term"),
        translatable(
            "A detailed check, from structural data that an engineer takes from the building's drawings."
        ),
    ),
    "tsunami": (
        translatable("Safety against the tsunami", "term"),
        translatable("The building must not collapse, overturn or slide in the expected tsunami."),
    ),
    "seismic": (
        translatable("Earthquake resistance", "term"),
        translatable(
            "The building must first survive the earthquake: it meets the standard of June 1981, "
            "or a diagnosis or retrofit shows that it is as strong."
        ),
    ),
    "refuge": (
        translatable("Height of the refuge", "term"),
        translatable("People must be able to reach a floor or roof that stays well above the water."),
    ),
}
