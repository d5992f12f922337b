import numpy as np
import pytest

from mfl import InputError
from mfl.formats.tables import cells
from tests.formats.reading import read

ROWS = "A,u,1\nA,v,2\nB,u,3\nB,v,4\n"


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("InputID,TargetID,Distance\n" + ROWS, "sites are taken from column 'InputID'"),
        ("source,target,weight\n" + ROWS, "not from column 'target'"),
        (",from,to,cost\n0,A,u,1\n1,A,v,2\n2,B,u,3\n3,B,v,4\n", "not used: 'A'"),
        ("Kunde;Lager;Entfernung;Kapazität\nu;A;1,0;9\nv;A;2;9\nu;B;3;9\nv;B;4;9\n", "uncapacitated"),
        ("store,site,km,cost,site_lat\nu,A,9,1,50\nv,A,8,2,50\nu,B,7,3,51\nv,B,6,4,51\n", "'km' and 'site_lat'"),
        ("site,customer,km\n" + ROWS.replace("B,v", "b,V."), "another spelling of one site: 'b' as 'B'"),
        ("site,customer,km\n" + ROWS + "B,v,4.0\nTotal,,14\n", "totals: row 7"),
    ],
)
def test_lists_as_programs_and_people_write_them(content, note):
    scenario, notes = read(content, opening_cost=1)
    assert (scenario.names, scenario.matrix.tolist()) == (("A", "B"), [[1, 3], [2, 4]])
    assert note in notes


def test_a_cost_that_is_one_for_each_site_is_its_opening_cost():
    scenario, _ = read("site,customer,km,cost\nA,u,1,$70\nA,v,2,\nB,u,3,$80\nB,v,NaN,$80\n")
    assert (scenario.opening_costs.tolist(), scenario.wording.currency) == ([70, 80], "$")
    assert scenario.matrix.tolist() == [[1, 3], [2, np.inf]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("site,customer,km\n" + ROWS + "A,u,9\n", "Row 2 links 'A' and 'u', and another row does so at another cost"),
        ("site,customer,km\n" + ROWS + ",w,9\n", "Row 6, column 'site' is empty"),
        ("site,customer,km,demand\nA,u,1,5\nB,u,2,6\n", "Row 3, column 'demand' holds '6'. An earlier row of 'u'"),
        ("origin,destination,km\n" + ROWS + "C,u,5\nC,v,6\n", '"site=origin" or --column "site=destination"'),
    ],
)
def test_faults_and_questions(content, message):
    with pytest.raises(InputError, match=message):
        read(content, opening_cost=1)


def test_a_long_matrix_with_one_cost_all_down_a_column_is_no_list():
    scenario, _ = read("customer,A,B\n" + "".join(f"c{i},{i % 9},2\n" for i in range(5100)), opening_cost=1)
    assert scenario.matrix.shape == (5100, 2)


def test_a_list_is_limited_by_its_pairs_and_not_by_its_rows(monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 5_500)
    links = np.random.default_rng(0).integers(1, 9999, (3000, 3)) / 100
    content = "site;customer;km\n" + "".join(f"S{j};C{i};{links[i, j]}\n" for j in range(3) for i in range(3000))
    scenario, notes = read(content.replace(".", ",") + "\nSource: our survey\n", opening_cost=1)
    assert (scenario.matrix == links).all()
    assert "remarks: row 9003" in notes
    with pytest.raises(InputError, match="Row 9002, column 'km' holds '1,5'"):
        read(content + "S9;C1;1,5\n", opening_cost=1)
    with pytest.raises(InputError, match="too many"):
        read("site,customer,km\n" + "".join(f"S{i},C{i},1\n" for i in range(6000)))
