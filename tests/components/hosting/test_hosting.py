"""Sign-in, proxies and the guards on requests, around a small app."""

import stat
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from dash import Dash, html
from flask import request

from components.hosting.guard import guard
from components.hosting.refusals import MOST_REQUEST_BYTES
from components.hosting.secret import stored_secret
from components.hosting.sessions import SESSION_SECONDS
from components.hosting.settings import read_settings
from components.hosting.sign_in import COOKIE
from components.hosting.start import check_before_listening
from components.hosting.throttle import FREE_FAILURES, LONGEST_WAIT_SECONDS, Throttle, TooSoon
from tests.conftest import ROOT
from windh2.errors import InputError
from windh2.files.series import MOST_BYTES

PASSWORD = "Süd wind & 1+1"
PROXY, STRANGER = {"REMOTE_ADDR": "10.0.0.2"}, {"REMOTE_ADDR": "192.0.2.7"}


@pytest.fixture
def hosted(monkeypatch):
    """Makes a server, with settings given as password=... for WINDH2_PASSWORD."""

    def make(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"WINDH2_{name.upper()}", value)
        read = read_settings()
        app = Dash(__name__, url_base_pathname=read.prefix, assets_folder=str(ROOT / "assets"))
        app.layout = html.Div()
        guard(app, read)

        @app.server.route(f"{read.prefix}later", methods=["GET", "POST"])
        def added_later():
            return f"{request.remote_addr} {request.host_url} {len(request.get_data())}"

        return app.server

    return make


def sign_in(client, password=PASSWORD, at="/sign-in", **options):
    return client.post(at, data={"password": password}, **options)


def test_a_page_leads_to_the_sign_in_and_back(hosted):
    client = hosted(password=PASSWORD, prefix="tools/h2").test_client()
    link = "/tools/h2/risk?s=1.a-b_c%3D&x=1"
    form = client.get(link).location
    assert form.startswith("/tools/h2/sign-in?")
    assert 'type="password"' in client.get(form).text
    assert sign_in(client, "wrong", form).status_code == 401
    assert client.get("/tools/h2/later").status_code == 401
    assert sign_in(client, at=form).location == link
    assert client.get("/tools/h2/later").status_code == 200
    cookie = client.get_cookie(COOKIE, path="/tools/h2/")
    assert (cookie.http_only, cookie.same_site, cookie.secure) == (True, "Lax", False)
    client.post("/tools/h2/sign-out")
    assert client.get("/tools/h2/later").status_code == 401
    assert client.get("/healthz").text == client.get("/tools/h2/healthz").text == "ok"
    assert client.get("/tools/h2?s=1").location.endswith("/tools/h2/?s=1")


def test_only_local_targets_are_followed(hosted):
    foreign = ["https://a.invalid/", "//a.invalid", "/\\a.invalid", "/\t/a.invalid", "/a\n", ""]
    for prefix, more in (("/", []), ("/h2/", ["/other", "/h2/../other", "/h2/%2E%2e/other"])):
        client = hosted(password=PASSWORD, prefix=prefix).test_client()
        for target in foreign + more:
            answer = sign_in(client, at=f"{prefix}sign-in", query_string={"next": target})
            assert answer.location == prefix


def test_a_session_outlives_the_server_but_not_its_password_secret_or_time(hosted, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    client = hosted(password=PASSWORD).test_client()
    sign_in(client)
    token = client.get_cookie(COOKIE).value

    def status(token=token, **settings):
        fresh = hosted(**settings).test_client(use_cookies=False)
        return fresh.get("/later", headers={"Cookie": f"{COOKIE}={token}"}).status_code

    assert status() == 200
    assert {status(bad) for bad in ("", "x" + token, token[:-4], "a.b.c", "é")} == {401}
    assert status(password="another") == 401
    assert status(password=PASSWORD, secret="s" * 32) == 401
    for later, expected in ((-60, 200), (SESSION_SECONDS - 60, 200), (SESSION_SECONDS + 60, 401)):
        monkeypatch.setattr(time, "time", lambda later=later: now + later)
        assert status(secret="") == expected


def test_servers_that_start_together_share_one_private_secret(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(stored_secret, [tmp_path] * 8))) == 1
    (path,) = tmp_path.iterdir()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    path.write_text("")
    with pytest.raises(InputError, match="damaged"):
        stored_secret(tmp_path)


def test_parallel_guesses_are_refused_and_others_still_get_in(hosted, monkeypatch):
    monkeypatch.setattr("components.hosting.gate.sign_in.Throttle", lambda: Throttle(lambda: 0))
    server = hosted(password=PASSWORD)
    returning = server.test_client()
    sign_in(returning)

    def guess(number):
        claim = {"X-Forwarded-For": f"192.0.2.{number}"}
        return sign_in(server.test_client(), "wrong", headers=claim).status_code

    with ThreadPoolExecutor(8) as pool:
        statuses = list(pool.map(guess, range(40)))
    assert (statuses.count(401), statuses.count(429)) == (FREE_FAILURES + 1, 39 - FREE_FAILURES)
    too_soon = sign_in(server.test_client())
    assert (too_soon.status_code, too_soon.headers["Retry-After"]) == (429, "2")
    assert sign_in(server.test_client(), environ_base=STRANGER).status_code == 303
    assert sign_in(returning).status_code == 303
    for host in range(6):
        last = sign_in(server.test_client(), "", environ_base={"REMOTE_ADDR": f"2001:db8::{host}"})
    assert last.status_code == 429


def test_the_wait_doubles_up_to_a_limit():
    now, waits = 0, []
    throttle = Throttle(lambda: now)
    while len(waits) < 6:
        try:
            throttle.attempt("one", lambda: False)
        except TooSoon as wait:
            waits.append(wait.seconds)
            now += wait.seconds
    assert waits == [2, 4, 8, 16, LONGEST_WAIT_SECONDS, LONGEST_WAIT_SECONDS]
    assert throttle.attempt("one", lambda: True)


def test_the_user_header_counts_only_when_asked_for_and_from_the_proxy(hosted):
    def status(server, peer, user="ada", **more):
        headers = {"X-Forwarded-User": user} | more
        return server.test_client().get("/later", headers=headers, environ_base=peer).status_code

    assert status(hosted(password=PASSWORD, proxies="10.0.0.0/24"), PROXY) == 401
    for password in (PASSWORD, ""):
        server = hosted(password=password, user_header="X-Forwarded-User")
        assert status(server, PROXY) == status(server, {"REMOTE_ADDR": "::ffff:10.0.0.2"}) == 200
        assert status(server, PROXY, " ") == 401
        assert status(server, STRANGER, **{"X-Forwarded-For": "10.0.0.2"}) == 401


def test_forwarded_headers_count_only_from_the_proxy(hosted):
    headers = {
        "X-Forwarded-For": "10.0.0.9, 198.51.100.1, 10.0.0.3",
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "firm.invalid",
    }
    client = hosted(proxies="10.0.0.0/24").test_client()
    seen = [client.get("/later", headers=headers, environ_base=at).text for at in (PROXY, STRANGER)]
    assert seen == ["198.51.100.1 https://firm.invalid/ 0", "192.0.2.7 http://localhost/ 0"]
    client = hosted(password=PASSWORD).test_client()
    assert "Secure" in sign_in(client, headers=headers, environ_base=PROXY).headers["Set-Cookie"]
    assert (
        "Secure" in sign_in(client, headers={"Origin": "https://localhost"}).headers["Set-Cookie"]
    )


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Origin": "http://localhost"}, 200),
        ({"Origin": "https://firm.invalid", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://localhost:81"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_posts_from_other_sites_are_refused(hosted, headers, status):
    assert hosted().test_client().post("/later", headers=headers).status_code == status
    answer = sign_in(hosted(password=PASSWORD).test_client(), headers=headers)
    assert (answer.status_code == 403) == (status == 403)


def test_requests_are_limited_in_size(hosted):
    client = hosted(password=PASSWORD).test_client()
    assert sign_in(client, "x" * 5000).status_code == 413
    sign_in(client)
    assert client.post("/later", data=b"x" * 10**6).status_code == 200
    assert MOST_REQUEST_BYTES > MOST_BYTES * 4 / 3
    answer = client.post(
        "/later", environ_overrides={"CONTENT_LENGTH": f"{MOST_REQUEST_BYTES + 1}"}
    )
    assert (answer.status_code, "limit of 100 MB" in answer.text) == (413, True)


def test_only_static_files_are_cached(hosted):
    client = hosted(password=PASSWORD).test_client()
    assert client.get("/assets/css/style.css").cache_control.no_store
    sign_in(client)
    page = client.get("/")
    assert page.cache_control.no_store
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    bundle = client.get(page.text.split('<script src="')[1].partition('"')[0]).cache_control
    assert bundle.private and bundle.max_age > 10**7 and not bundle.no_store
    tag = client.get("/assets/css/style.css").headers["ETag"]
    assert client.get("/assets/css/style.css", headers={"If-None-Match": tag}).status_code == 304


def test_debugging_cannot_be_turned_on(hosted, monkeypatch):
    for name in ("FLASK_DEBUG", "DASH_DEBUG", "DASH_UI", "DASH_HOT_RELOAD", "DASH_PRUNE_ERRORS"):
        monkeypatch.setenv(name, "true")
    server = hosted()
    server.add_url_rule("/fault", "fault", lambda: 1 / 0)
    fault, page = (server.test_client().get(path) for path in ("/fault", "/"))
    assert (server.debug, fault.status_code, "ZeroDivision" in fault.text) == (False, 500, False)
    assert '"ui":false' in page.text and "hot_reload" not in page.text


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("WINDH2_PREFIX", "https://firm.invalid/h2"),
        ("WINDH2_PREFIX", "/a/../b"),
        ("WINDH2_PASSWORD", "line\n"),
        ("WINDH2_PASSWORD", "x" * 1001),
        ("WINDH2_SECRET", "short"),
        ("WINDH2_PROXIES", "*"),
        ("WINDH2_PROXIES", "0.0.0.0/0"),
        ("WINDH2_USER_HEADER", "X-User"),
        ("WINDH2_USER_HEADER", "X_User"),
        ("WINDH2_HOME", str(ROOT / "README.md")),
        ("DASH_URL_BASE_PATHNAME", "/h2/"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv("WINDH2_PASSWORD", PASSWORD)
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=name):
        read_settings()


def test_only_a_wide_address_without_sign_in_is_warned_of(monkeypatch, capsys):
    def is_warned(host):
        check_before_listening([host])
        return "without sign-in" in capsys.readouterr().err

    assert all(map(is_warned, ["0.0.0.0", "::", "", "192.0.2.7"]))
    assert not any(map(is_warned, ["127.0.0.1", "::1", "localhost"]))
    monkeypatch.setenv("WINDH2_PASSWORD", PASSWORD)
    assert not is_warned("0.0.0.0")
