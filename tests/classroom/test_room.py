from secrets import token_hex
from types import SimpleNamespace

import pytest

import mfl
from mfl.classroom import network
from mfl.classroom.activities.adversary import Adversary
from mfl.classroom.room import MOST_STUDENTS, Room
from mfl.scenarios.presets import towns


@pytest.fixture
def room():
    return Room(Adversary(towns(), "greedy", 0, {}))


def test_names_are_short_single_lines_that_pass_for_nobody_else(room):
    typed = ["Ana", " ANA\n", "", "Student 3", "Ana (2)", "x" * 99, "\u202eab\0c", "<b>é</b>", "q" + "\u0301\u200b" * 9]
    assert [room.label(room.join(name, token_hex()).number) for name in typed] == [
        *("Ana", "ANA (2)", "Student 3", "Student 3 (4)", "Ana (2) (5)"),
        *("x" * 20, "abc", "<b>é</b>", "q\u0301\u0301\u0301"),
    ]
    room.names_hidden = True
    assert room.label(1) == "Student 1"


def test_a_locked_or_full_room_takes_back_only_its_own(room):
    first = room.join("", token_hex())
    room.locked = True
    with pytest.raises(mfl.InputError, match="locked"):
        room.join("", token_hex())
    room.locked = False
    for _ in range(MOST_STUDENTS - 1):
        room.join("", token_hex())
    with pytest.raises(mfl.InputError, match="full"):
        room.join("", token_hex())
    assert room.returning(first.token) is first
    assert room.returning("é") is room.returning("") is None


def test_a_removed_student_goes_with_their_clients_and_their_number_is_not_used_again(room):
    student = room.join("", token_hex())
    room.activity.drop(student.number, 5, 5)
    room.remove(student.number)
    assert not room.returning(student.token) and not room.activity.drops
    assert room.join("", token_hex()).number == 2


def test_the_real_network_comes_before_bridges_and_tunnels(monkeypatch):
    cards = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "eth0": "169.254.3.4",
        "wlan0": "192.0.2.7",
        "w": ("::1", 0, 0),
    }
    adapters = [SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip)]) for name, ip in cards.items()]
    monkeypatch.setattr(network.ifaddr, "get_adapters", lambda: adapters)
    assert network.own_addresses.__wrapped__() == ["192.0.2.7", "172.17.0.1", "169.254.3.4"]


def test_the_address_as_the_lecturer_corrects_it():
    typed = [" 192.0.2.7 ", "desk.local:80", "https://class.example.org/", "http://example.org/mfl"]
    assert [network.site(one, 8501, "/app") for one in typed] == [
        *("http://192.0.2.7:8501/app", "http://desk.local:80/app"),
        *("https://class.example.org", "http://example.org/mfl"),
    ]
    for bad in ["", "a b", "javascript://x", 'x"><b>', "x:99999", "http://", "a@b", "[::"]:
        with pytest.raises(mfl.InputError, match="not an address"):
            network.site(bad, 8501)
