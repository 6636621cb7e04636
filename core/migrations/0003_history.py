import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
from django.conf import settings
from django.db import migrations, models

from core.db.sql import append_only, never_deleted, tracked

REFUSE = """
CREATE FUNCTION takadai_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% is refused: % is a permanent record', TG_OP, TG_TABLE_NAME
        USING ERRCODE = 'restrict_violation';
END $$
"""

# Arguments: the topic, the column that names the building, and the columns to leave out.
LOG_CHANGE = """
CREATE FUNCTION takadai_log_change() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    new_row jsonb := to_jsonb(NEW);
    hidden text[] := TG_ARGV[2]::text[] || '{id}';
    old_row jsonb;
    old_values jsonb;
    new_values jsonb;
BEGIN
    IF TG_OP = 'INSERT' THEN
        new_values := jsonb_strip_nulls(new_row - hidden);
    ELSE
        old_row := to_jsonb(OLD);
        SELECT jsonb_object_agg(key, old_row -> key), jsonb_object_agg(key, value) INTO old_values, new_values
        FROM jsonb_each(new_row - hidden) WHERE value IS DISTINCT FROM old_row -> key;
        IF new_values IS NULL THEN
            RETURN NULL;
        END IF;
    END IF;
    INSERT INTO core_event (kind, building_id, subject_id, before, after, actor_id, job_id, reason)
    VALUES (
        TG_ARGV[0] || CASE TG_OP WHEN 'INSERT' THEN '.added' ELSE '.changed' END,
        (new_row ->> TG_ARGV[1])::bigint, (new_row ->> 'id')::bigint, old_values, new_values,
        nullif(current_setting('takadai.actor_id', true), '')::bigint,
        nullif(current_setting('takadai.job_id', true), '')::bigint,
        coalesce(current_setting('takadai.reason', true), '')
    );
    RETURN NULL;
END $$
"""

KATAKANA = "".join(map(chr, range(ord("ァ"), ord("ヶ") + 1)))
HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))
# translate() drops the space, which has no partner.
FOLD = f"""
CREATE FUNCTION takadai_fold(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN lower(translate(normalize($1, NFKC), '{KATAKANA}髙﨑𠮷−‐ ', '{HIRAGANA}高崎吉--') COLLATE "C")
"""


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_jobs_and_files"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CityBasis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="CitySettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="City name")),
                ("prefecture", models.CharField(blank=True, max_length=20, verbose_name="Prefecture")),
                (
                    "code",
                    models.CharField(
                        blank=True,
                        max_length=6,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{6}\\Z", "Enter the six digits of the code."
                            )
                        ],
                        verbose_name="Local government code",
                    ),
                ),
                (
                    "depth_rule",
                    models.CharField(
                        choices=[
                            ("national", "National (shielding and distance)"),
                            ("nagoya", "Nagoya (a city wholly behind a breakwater)"),
                        ],
                        default="national",
                        max_length=20,
                        verbose_name="Rule for the depth coefficient",
                    ),
                ),
                (
                    "shielded",
                    models.BooleanField(
                        default=False,
                        help_text="Tick only if seawalls or other buildings weaken the flow throughout the city.",
                        verbose_name="Buildings are shielded unless marked otherwise",
                    ),
                ),
                (
                    "zone_factor",
                    models.FloatField(
                        default=1.0,
                        help_text="From 0.7 to 1.0, as the Building Standards Act gives it for your area.",
                        validators=[
                            django.core.validators.MinValueValidator(0.7),
                            django.core.validators.MaxValueValidator(1.0),
                        ],
                        verbose_name="Seismic zone factor Z",
                    ),
                ),
                (
                    "search_radius_m",
                    models.FloatField(
                        default=20.0,
                        help_text="A building known only as a point takes the greatest depth within this distance.",
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="Search radius for the depth (m)",
                    ),
                ),
                (
                    "refuge_margin_m",
                    models.FloatField(
                        blank=True,
                        help_text="Used where the map has no reference water level. Leave blank to require two floors.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="Margin of the refuge above the depth (m)",
                    ),
                ),
                (
                    "velocity_allowed",
                    models.BooleanField(
                        default=False, verbose_name="Allow the velocity pressure in submissions"
                    ),
                ),
                (
                    "has_building_official",
                    models.BooleanField(default=False, verbose_name="The city has its own building official"),
                ),
                (
                    "open_data",
                    models.BooleanField(
                        default=False, verbose_name="Publish designated buildings without a login"
                    ),
                ),
                (
                    "base_map_url",
                    models.CharField(
                        blank=True,
                        help_text="Optional. The map works without one, as it must on a closed network.",
                        max_length=500,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\Ahttps?://[A-Za-z0-9.-]+(:[0-9]+)?/(?=.*\\{z\\})(?=.*\\{x\\})(?=.*\\{y\\})\\S+\\Z",
                                "Enter a URL that holds {z}, {x} and {y}.",
                            )
                        ],
                        verbose_name="Tile URL of the base map",
                    ),
                ),
                (
                    "base_map_attribution",
                    models.CharField(blank=True, max_length=200, verbose_name="Credit for the base map"),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_city")],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), db_index=True),
                ),
                ("job_id", models.BigIntegerField(db_index=True, null=True)),
                ("reason", models.TextField(db_default="")),
                ("kind", models.CharField(max_length=60)),
                ("building_id", models.BigIntegerField(db_index=True, null=True)),
                ("subject_id", models.BigIntegerField(null=True)),
                ("message", models.JSONField(null=True)),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField(null=True)),
                ("details", models.JSONField(null=True)),
                (
                    "actor",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("message", models.JSONField()),
                ("url", models.CharField(blank=True, max_length=500)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("read_at", models.DateTimeField(null=True)),
                ("mail_due", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notifications",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.RunSQL(REFUSE, "DROP FUNCTION takadai_refuse"),
        migrations.RunSQL(LOG_CHANGE, "DROP FUNCTION takadai_log_change"),
        migrations.RunSQL(FOLD, "DROP FUNCTION takadai_fold"),
        append_only("core_event"),
        never_deleted("core_citysettings"),
        tracked("core_citysettings", "settings", hidden=["version"]),
    ]
