from importlib import import_module

from django.db import migrations

history = import_module("core.migrations.0003_history")

# The same result as before. translate() searches its whole alphabet for every character, so the alphabet is
# first cut down to the few letters that the text holds.
FOLD = f"""
CREATE OR REPLACE FUNCTION takadai_fold(text) RETURNS text LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    plain text := replace(normalize($1, NFKC), ' ', '');
    present text := regexp_replace(plain COLLATE "C", '[^ァ-ヶ髙﨑𠮷−‐]+', '', 'g');
    folded text := translate(present, '{history.KATAKANA}髙﨑𠮷−‐', '{history.HIRAGANA}高崎吉--');
BEGIN
    RETURN lower(translate(plain, present, folded) COLLATE "C");
END $$
"""


class Migration(migrations.Migration):
    dependencies = [("core", "0005_authenticator")]

    operations = [migrations.RunSQL(FOLD, history.FOLD.replace("CREATE", "CREATE OR REPLACE"))]
