FROM python:3.11-slim-bookworm

# pg_dump and pg_restore, for backups. Debian 12 has version 15, the same as the server in docker-compose.yml.
RUN apt-get update \
    && apt-get install -y --no-install-recommends postgresql-client-15 libexpat1 \
    && rm -rf /var/lib/apt/lists/*

ENV PIP_NO_CACHE_DIR=1 PYTHONUNBUFFERED=1 TAKADAI_DATA_DIR=/data
COPY requirements.txt /tmp/
RUN pip install --requirement /tmp/requirements.txt
COPY . /tmp/source
RUN pip install --no-deps /tmp/source \
    && rm -rf /tmp/source \
    && useradd --uid 10001 --create-home takadai \
    && install -d -o takadai -g takadai -m 700 /data

USER takadai
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["takadai"]
CMD ["web", "--host", "0.0.0.0"]
