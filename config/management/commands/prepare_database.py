import os
from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection, transaction
from psycopg import sql

PASSWORD_VARIABLE = "TAKADAI_APP_DB_PASSWORD"

# What each table's guard refuses (see core/db/sql.py) is not granted either. In tgtype, 16 marks UPDATE.
GUARDED_TABLES = """
    SELECT relname, tgtype & 16 <> 0 FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid
    WHERE tgname = 'refuse_loss'
"""


class Command(BaseCommand):
    help = (
        "As the database's owner: migrate, and give the application a role that owns nothing, and so can "
        f"neither change history nor switch its triggers off. Its password comes from {PASSWORD_VARIABLE}."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--role", default="takadai_app")

    def handle(self, *args: Any, **options: Any) -> None:
        password = os.environ.get(PASSWORD_VARIABLE)
        if not password:
            raise CommandError(f"Set {PASSWORD_VARIABLE}.", returncode=2)
        call_command("migrate", interactive=False, verbosity=0)
        with transaction.atomic():
            _grant(options["role"], password)
        self.stdout.write(f"The database is ready for the role {options['role']}.")


def _grant(role: str, password: str) -> None:
    database = connection.connection

    def run(statement: str, **parts: sql.Composable) -> None:
        database.execute(sql.SQL(statement).format(role=sql.Identifier(role), **parts))

    if not database.execute("SELECT 1 FROM pg_roles WHERE rolname = %s", [role]).rowcount:
        run("CREATE ROLE {role}")
    # Hashed here, because the server may log the statement.
    hashed = database.pgconn.encrypt_password(password.encode(), role.encode()).decode()
    run("ALTER ROLE {role} LOGIN PASSWORD {hashed}", hashed=sql.Literal(hashed))
    run("REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    run("GRANT USAGE ON SCHEMA public TO {role}")
    run("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {role}")
    run("GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA public TO {role}")
    run("REVOKE INSERT, UPDATE, DELETE ON django_migrations, spatial_ref_sys FROM {role}")
    for table, is_append_only in database.execute(GUARDED_TABLES).fetchall():
        refused = sql.SQL("UPDATE, DELETE" if is_append_only else "DELETE")
        run("REVOKE {refused} ON {table} FROM {role}", refused=refused, table=sql.Identifier(table))
