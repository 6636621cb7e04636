from __future__ import annotations

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.arrays import Bounds
from core.errors import InputError
from core.geofiles.extents import parse_extent

SINGLETON_ID = 1


def validate_extent(text: str) -> None:
    try:
        parse_extent(text)
    except InputError as error:
        raise ValidationError(str(error)) from None


class CitySettings(models.Model):
    """One installation serves one city, so there is one row."""

    class DepthRule(models.TextChoices):
        NATIONAL = "national", _("National (shielding and distance)")
        NAGOYA = "nagoya", _("Nagoya (a city wholly behind a breakwater)")

    name = models.CharField(_("City name"), max_length=100)
    prefecture = models.CharField(pgettext_lazy("settings", "Prefecture"), max_length=20, blank=True)
    code = models.CharField(
        _("Local government code"),
        max_length=6,
        blank=True,
        validators=[RegexValidator(r"\A[0-9]{6}\Z", _("Enter the six digits of the code."))],
    )
    extent = models.CharField(
        _("Extent of the city"),
        max_length=200,
        blank=True,
        validators=[validate_extent],
        help_text=_(
            "Optional. The longitudes of the west and east ends and the latitudes of the south and north "
            "ends, separated by commas, as the city's statistics list them. A building placed outside gets "
            "no depth. Left empty, only places within about 10 km of a map's values can be dry."
        ),
    )
    depth_rule = models.CharField(
        _("Rule for the depth coefficient"), max_length=20, choices=DepthRule, default=DepthRule.NATIONAL
    )
    shielded = models.BooleanField(
        _("Buildings are shielded unless marked otherwise"),
        default=False,
        help_text=_("Tick only if seawalls or other buildings weaken the flow throughout the city."),
    )
    zone_factor = models.FloatField(
        _("Seismic zone factor Z"),
        default=1.0,
        validators=[MinValueValidator(0.7), MaxValueValidator(1.0)],
        help_text=_("From 0.7 to 1.0, as the Building Standards Act gives it for your area."),
    )
    search_radius_m = models.FloatField(
        _("Search radius for the depth (m)"),
        default=20.0,
        validators=[MinValueValidator(5), MaxValueValidator(200)],
        help_text=_("For a building with no outline, the deepest water this close to its position counts."),
    )
    refuge_margin_m = models.FloatField(
        _("Margin of the refuge above the depth (m)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.1), MaxValueValidator(20)],
        help_text=_("Used where the map has no reference water level. Leave blank to require two floors."),
    )
    velocity_allowed = models.BooleanField(_("Allow the velocity pressure in submissions"), default=False)
    has_building_official = models.BooleanField(_("The city has its own building official"), default=False)
    open_data = models.BooleanField(_("Publish designated buildings without a login"), default=False)
    base_map_url = models.CharField(
        _("Tile URL of the base map"),
        max_length=500,
        blank=True,
        validators=[
            RegexValidator(
                r"\Ahttps?://[A-Za-z0-9.-]+(:[0-9]+)?/(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})\S+\Z",
                _("Enter a URL that holds {z}, {x} and {y}."),
            )
        ],
        help_text=_("Optional. The map works without one, as it must on a closed network."),
    )
    base_map_attribution = models.CharField(_("Credit for the base map"), max_length=200, blank=True)
    is_demo = models.BooleanField(default=False, editable=False)
    version = models.PositiveIntegerField(default=0, editable=False)  # 0 until someone saves them

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=SINGLETON_ID), name="one_city")]

    def __str__(self) -> str:
        return self.name

    @property
    def bounds(self) -> Bounds | None:
        return parse_extent(self.extent) if self.extent else None

    @classmethod
    def current(cls) -> CitySettings:
        stored = cls.objects.raw("SELECT * FROM core_citysettings")  # plain SQL, since every page asks
        return next(iter(stored), None) or cls(pk=SINGLETON_ID)


class CityBasis(models.Model):
    """Counts the changes of maps and rules. One increment makes every result in the city stale."""

    revision = models.BigIntegerField()

    def __str__(self) -> str:
        return str(self.revision)
