"""The ways to name a server, and slips in them."""

import os
import random
from pathlib import Path
from urllib.parse import quote, urlencode

import psycopg
import pytest

import catalogue
from catalogue.store.database import Database
from catalogue.store.engines.connection_strings import settings_of_pairs, settings_of_url
from tests.support import postgres
from tests.support.running import finish, refusal, run, start


def test_the_forms_of_libpq(server, server_db, monkeypatch):
    name, port = server_db.rpartition("/")[2], server.port
    Path("services").write_text(f"[cat]\nhost=127.0.0.1\nport={port}\nuser=tester\ndbname={name}\n")
    monkeypatch.setenv("PGSERVICEFILE", "services")
    # A server on Windows has no folder for a socket.
    local, absent = (server.folder, Path.cwd()) if os.name == "posix" else ("localhost", "::1")
    for form in (
        f"host=127.0.0.1 port={port} user=tester password='hunter 2' dbname={name}",
        f" dbname = {name} host={local} port={port} user=tester",
        f"host={absent},127.0.0.1 port={port} user=tester dbname={name}",
        "gssencmode=disable service=cat",
        "keepalives=1 service=cat",
        "postgresql://?service=cat",
        f"postgresql://tester@{quote(str(local), safe='')}:{port}/{name}",
        f"postgresql://tester:hunter2@127.0.0.1:{postgres.free_port()},127.0.0.1:{port}/{name}",
        f"postgresql:///{name}?host={local}&port={port}&user=tester",
        f"postgresql://tester@/{name}?host=127.0.0.1:{postgres.free_port()}&host=127.0.0.1:{port}",
        f"{server_db}?options=-c+search_path%3Dpublic+-c+jit%3Doff",
        f"{server_db}?options=-csearch_path=public",
    ):
        result = run("best", 78, "--db", form)
        assert "populate --q" in result.stderr
        assert "hunter" not in result.output
        assert catalogue.coverage(10, db=Database(form).name).status == "complete"
    assert os.listdir() == ["services"]


@pytest.mark.parametrize(
    ("rest", "password"),
    [
        ("h/d?password=Se+cr3t", "Se+cr3t"),
        ("h:5/d?password=Top@Secret9", "Top@Secret9"),
        ("u@h?password=Top@Secret9", "Top@Secret9"),
        ("h:5?dbname=d&password=Top@Secret9", "Top@Secret9"),
        ("u:a%40b+c@h/d", "a@b+c"),
        ("u:a/b@h/d", "a/b"),
        ("u:12/b@h/d", "12/b"),
        ("u:100%@h/d", "100%"),
        ("u:a?b#c@h/d", "a?b#c"),
        ("u:a?b=c@h/d", "a?b=c"),
    ],
)
def test_a_password_arrives_as_it_was_typed(rest, password):
    settings = settings_of_url(rest)
    assert (settings["password"], settings["host"]) == (password, "h")


def test_a_sound_url_is_read_as_libpq_reads_it():
    """This parses only, and connects to nothing."""
    chance = random.Random(5)
    options = [
        ("ssl", "true"),
        ("requiressl", "0"),
        ("dbname", "me@lab"),
        ("application_name", "https://app.example/a?b"),
        ("sslrootcert", "C://my certs/root.crt"),
        ("password", "a@b/c"),
    ]
    if psycopg.pq.version() >= 180_000:
        options += [("oauth_issuer", "https://id.example:8/x"), ("oauth_client_secret", "pw=1")]
    for _ in range(500):
        login = chance.choice(["", "u@", "me%40lab@", "u:p%40%2F@"])
        host = chance.choice(["", "h", "h:5", "[::1]:5", "a,b:6", "%2Frun"])
        name = chance.choice(["", "/", "/d", "/me%40lab", "/a%2Fb%3F"])
        pairs = chance.sample(options, chance.randint(0, 3))
        query = urlencode(pairs, safe=chance.choice(["", ":/"]), quote_via=quote)
        rest = f"{login}{host}{name}?{query}".removesuffix("?")
        expected = psycopg.conninfo.conninfo_to_dict(f"postgresql://{rest}")
        assert settings_of_url(rest) == expected, rest
        assert settings_of_pairs(psycopg.conninfo.make_conninfo(**expected)) == expected


def test_the_name_that_is_printed_leads_back_to_the_database(server):
    server.execute('CREATE DATABASE "me@lab"')
    pairs = f"host=127.0.0.1 port={server.port} user=tester dbname=me@lab"
    catalogue.populate(5, db=pairs)
    assert catalogue.stats(db=catalogue.database_name(pairs)).totals.max_q == 5


@pytest.mark.parametrize(
    ("variable", "query", "expected"),
    [("", "", "10"), ("33", "", "33"), ("33", "?connect_timeout=4", "4")],
)
def test_the_users_own_timeout_holds(server_db, monkeypatch, variable, query, expected):
    monkeypatch.setenv("PGCONNECT_TIMEOUT", variable)
    with Database(server_db + query).reading() as connection:
        used = connection.connection.driver_connection.info.get_parameters()
    assert used["connect_timeout"] == expected


@pytest.mark.parametrize(
    "form",
    [
        "host=127.0.0.1 port={port} user=u password=hunter2 dbname=d",
        "host=127.0.0.1 port={port} password=my hunter2",
        "host=127.0.0.1;port={port};user=u;password=hunter2",
        "host=127.0.0.1 port={port} sslmode=disable,password=hunter2",
        "hots=127.0.0.1 port={port} pasword=hunter2",
        "postgresql://127.0.0.1:{port}/d?password=Top@hunter2",
        "postgresql://127.0.0.1:{port}/d&password=hunter2",
        "postgresql://127.0.0.1:{port}?pass=Top@hunter2",
        "host=127.0.0.1 port={port} user=u;passwd=hunter2",
        "postgresql:/u:hunter2@127.0.0.1:{port}/d",
        "postgresql//u:hunter2@127.0.0.1:{port}/d",
        "u:hunter2@127.0.0.1:{port}/d",
        "jdbc:postgresql://127.0.0.1:{port}/d?password=hunter2",
        "postgresql://127.0.0.1:{port}/d?Password=hunter2",
        "Server=127.0.0.1;Port={port};Password=hunter2",
        "host=127.0.0.1 port={port} dbname=postgresql://u:hunter2@h/d",
        "postgresql://127.0.0.1:{port}/d&oauth_client_secret=hunter2",
    ],
)
def test_no_password_is_shown_or_made_a_file(form, monkeypatch):
    monkeypatch.setenv("CATALOGUE_TRACEBACK", "1")
    message = refusal("populate", "--q", 11, "--db", form.format(port=postgres.free_port()))
    assert "Traceback" in message
    assert ("hunter2" in message, os.listdir()) == (False, [])


@pytest.mark.slow
def test_no_slip_moves_a_password_into_another_setting():
    """This parses only, and connects to nothing."""
    chance, read = random.Random(3), 0
    for _ in range(3000):
        password = "".join(chance.choices(["XX", "XX", *"@/:?&=%+;#, "], k=4)) + "XX"
        pairs = chance.sample(["host=h", "user=u", "dbname=d", "sslmode=allow"], 2)
        pairs.insert(chance.randint(0, 2), f"password={password}")
        settings = chance.choice(
            [
                settings_of_pairs(chance.choice("  ;,&").join(pairs)),
                settings_of_url(f"u:{password}@h:5/d"),
                settings_of_url(chance.choice(["h?", "h:5/d?", "u@h/d&"]) + "&".join(pairs)),
            ]
        )
        if settings is not None:
            settings.pop("password", None)
            assert "XX" not in str(settings), password
            read += 1
    assert read > 500


def test_nor_is_one_that_slipped_out_of_the_option():
    err = finish(start("best", 10, "--db", "host=127.0.0.1", "password=hunter2"), 2)[1]
    assert ("in quotes" in err, "hunter2" in err) == (True, False)


def test_a_file_may_have_an_equals_sign():
    catalogue.populate(q=[5], db="q=5.db")
    assert os.listdir() == ["q=5.db"]
