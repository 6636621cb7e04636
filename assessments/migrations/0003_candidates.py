import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0002_submissions"),
        ("buildings", "0003_outlines"),
        ("core", "0004_keep_users"),
    ]

    operations = [
        migrations.CreateModel(
            name="CandidateSearch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("city_revision", models.BigIntegerField()),
                ("rule_version", models.CharField(max_length=20)),
                ("layer_ids", models.JSONField()),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Candidate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("assumes_rc", models.BooleanField()),
                ("depth_m", models.FloatField()),
                ("least_ratio", models.FloatField(null=True)),
                ("short_side_m", models.FloatField()),
                ("floor_area_m2", models.FloatField()),
                ("seismic", models.CharField(max_length=20)),
                ("unknown", models.JSONField(default=list)),
                (
                    "outline",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.outline",
                    ),
                ),
                (
                    "search",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="candidates",
                        to="assessments.candidatesearch",
                    ),
                ),
            ],
        ),
    ]
