from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("hazard", "0001_maps_and_shore_lines"),
    ]

    operations = [
        migrations.AddField(
            model_name="scenario",
            name="squares",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="scenario",
            name="unconfirmed",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="shorelayer",
            name="river_width_m",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="shorelayer",
            name="width_is_assumed",
            field=models.BooleanField(default=False),
        ),
    ]
