import django.db.models.functions.text
from django.contrib.postgres.indexes import GinIndex
from django.db import migrations, models

import core.db.sql


class Migration(migrations.Migration):
    dependencies = [
        ("buildings", "0004_indexes_and_bulk_log"),
    ]

    operations = [
        # The expression of a generated column cannot be altered.
        migrations.RemoveIndex(model_name="building", name="building_search"),
        migrations.RemoveField(model_name="building", name="search_text"),
        migrations.AddField(
            model_name="building",
            name="search_text",
            field=models.GeneratedField(
                db_persist=True,
                expression=django.db.models.functions.text.Left(
                    core.db.sql.Fold(
                        models.Func(
                            "external_id",
                            "name",
                            "ward",
                            "address",
                            "name_kana",
                            arg_joiner=" || '|' || ",
                            output_field=models.TextField(),
                            template="%(expressions)s",
                        )
                    ),
                    600,
                ),
                output_field=models.TextField(),
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=GinIndex(fields=["search_text"], name="building_search", opclasses=["gin_trgm_ops"]),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("archived", False)),
                fields=["id"],
                include=("search_text",),
                name="building_words",
            ),
        ),
    ]
