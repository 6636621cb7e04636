from django.db import migrations

from core.db.sql import never_deleted


class Migration(migrations.Migration):
    dependencies = [("core", "0003_history")]
    operations = [never_deleted("core_user"), never_deleted("core_firm")]
