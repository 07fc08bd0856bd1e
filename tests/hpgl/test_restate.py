import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import plotroom
from plotroom.devices import load_profile
from plotroom.display import Page
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.restate import restate

SETTINGS = (
    b"SP2; SP9; RO90; RO0; IP; IP500,500,7000,6000; IP900,900; IP6000,7000,100,200; SC0,100,0,80;"
    b" SC; IW0,0,5000,4000; IW; LT2,2; LT4; LT; TL2,1; FT3,9,45; FT4; FT1; PT1; SI.3,.5; SR2,3;"
    b" SL.3; DI1,1; DR0,1; CS33; CS0; CA36; SA; SS; SM[; SM; VS9; PU40,40; PR; PA; PU9,9;"
    b" LBab\x0e\x03 LB\r\n\x0f\x03 CP1,.5; DF; LO5; ES.5; PW1; PC2,0,9,200; WU1; UL2,1,3; LT99;"
    b" DV1; SD4,20; AC9,9; PS0;"
).split(b" ")
PROBE = b"LB[a\r\nb\x03PU50,30;PD9,9;PU;XT;RR20,20;CI9;SA;LB[\x03"


def after(data, model):
    """Return an interpreter that has run some HP-GL, on a fresh sheet."""
    interpreter = Interpreter(model)
    interpreter.feed(data)
    interpreter.machine.recorder.take_items()
    return interpreter


@pytest.mark.parametrize("device", ["hp7475a", "hp7550a", "hpgl2"])
@given(st.lists(st.sampled_from(SETTINGS), max_size=14).map(b"".join))
@example(b"RO90;IP;RO0;RO90;SC0,100,0,100;")
@example(b"RO90;PS0;")
@example(b"CS33;SM[;CS0;")
def test_a_restated_machine_goes_on_as_the_first_would(device, history):
    model = load_profile(device).model()
    first = after(b"SP1;PU3000,3000;" + history, model)
    second = after(b"IN;" + restate(first.machine), model)
    assert second.machine.tally.take() == []
    pages = []
    for interpreter in (first, second):
        interpreter.feed(PROBE)
        pages.append(Page((9, 9), interpreter.machine.recorder.take_items()))
    assert plotroom.compare(*pages, tolerance=0.05).equal
