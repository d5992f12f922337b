from mfl.board.receipts import Receipts


def test_an_edit_counts_once_for_each_load_of_the_page():
    receipts = Receipts()
    receipts.greet("a")
    assert [receipts.accept(number) for number in (1, 1, 3, 2)] == [True, False, True, False]
    receipts.greet("a")
    assert not receipts.accept(3)
    receipts.greet("b")
    assert receipts.accept(1)


def test_an_unreadable_message_cannot_skip_edits():
    receipts = Receipts("a", 4)
    for number in (None, 99, 4, 5):
        receipts.pass_over(number)
    assert receipts.done == 5
