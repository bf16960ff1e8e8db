import gzip
import json
import string
from importlib.resources import files

import pytest

from strokeapp.models import modelfile
from strokeapp.models.model import Candidate
from strokeapp.notation.cards import catalogue, ranked_cards, search
from strokeapp.notation.symbols import SYMBOL_NOTATIONS, Notation, label_for_folder, line, same_glyph, symbol, table
from strokeapp.notation.tree import Node
from strokeapp.notation.typst import typst as typst_formula

LABELS = [command for command, entry in table().items() if not entry.synonym]


def test_every_bundled_label_is_in_the_table():
    assert set(modelfile.bundled().labels) <= table().keys()


@pytest.mark.parametrize(
    ("command", "character", "typst", "needs"),
    [
        (r"\alpha", "α", "alpha", "no package · math"),
        (r"\epsilon", "ϵ", "epsilon.alt", "no package · math"),
        (r"\varphi", "φ", "phi", "no package · math"),
        (r"\leq", "≤", "lt.eq", "no package · math"),
        (r"\nleq", "≰", "lt.eq.not", "amssymb · math"),
        (r"\mathbb{R}", "ℝ", "bb(R)", "amssymb · math"),
        (r"\diamond", "⋄", "diamond.stroked.small", "no package · math"),
        (r"\th", "þ", "þ", "fontenc T1 · text"),
        (r"\Bat", None, None, "marvosym · text"),
        (r"\coloneqq", "≔", "colon.eq", "mathtools · math"),
        (r"\not\subset", "⊄", "subset.not", "no package · math"),
        (r"\obslash", "⦸", "backslash.o", "stmaryrd · math"),
        (r"\mathcal{g}", "ℊ", "cal(g)", "dutchcal · math"),
        (r"\mathbb{2}", "𝟚", "bb(2)", "bbold · math"),
        (r"\beth", "ℶ", "beth", "amssymb · math"),
        (r"\sqrt[3]{}", "∛", 'root(3, "")', "no package · math"),
        (r"\leftouterjoin", "⟕", "bowtie.stroked.big.l", "Xe/LuaLaTeX · unicode-math · math"),
        (r'\symbol{"2B08}', "⬈", "arrow.tr.filled", "Xe/LuaLaTeX · unicode-math · math"),
        (r'{\fontspec{Noto Sans}\symbol{"20BF}}', "₿", "bitcoin", "Xe/LuaLaTeX · fontspec · text"),
        ("my word", "my word", "my word", "your own label"),
        (r"\mymacro", None, None, "your own label"),
    ],
)
def test_spellings(command, character, typst, needs):
    entry = symbol(command)
    assert [entry.spelling(notation) for notation in SYMBOL_NOTATIONS] == [command, character, typst]
    assert entry.needs == needs


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("alpha", r"\alpha"),
        ("α", r"\alpha"),
        ("Omega", r"\Omega"),
        ("∞", r"\infty"),
        ("sqrt", r"\sqrt{}"),
        ("≤", r"\leq"),
        ("‖", r"\|"),
        ("∥", r"\parallel"),
        ("∣", r"\mid"),
        ("⋯", r"\cdots"),
        ("⌢", r"\frown"),
        ("ℜ", r"\mathfrak{R}"),
    ]
    + [(name, name) for name in ("a", "o", "S", "3", "+", "triangle", "star", "cup", "é", "猫")],
)
def test_folder_names(name, label):
    assert label_for_folder(name) == label


@pytest.mark.parametrize(
    ("notation", "expected"),
    [(Notation.LATEX, r"\alpha x+\pi12"), (Notation.UNICODE, "αx+π12"), (Notation.TYPST, "alpha x + pi 12")],
)
def test_a_line_reads_as_written(notation, expected):
    assert line(map(symbol, [r"\alpha", "x", "+", r"\pi", "1", "2"]), notation) == expected


def test_commands_with_one_glyph_share_a_card_and_its_score():
    cards = ranked_cards([Candidate("+", 0.4), Candidate(r"\dag", 0.3), Candidate(r"\dagger", 0.2)])
    assert [(card.head.command, card.score) for card in cards] == [(r"\dagger", 0.5), ("+", 0.4)]
    assert r"\dag" in [entry.command for entry in cards[0].symbols]


def test_a_hidden_package_leaves_the_other_commands_of_its_card():
    candidates = [Candidate(r"\mathds{R}", 0.6), Candidate(r"\textschwa", 0.3)]
    assert [card.head.command for card in ranked_cards(candidates)] == [r"\mathbb{R}", r"\textschwa"]
    assert [card.head.command for card in ranked_cards(candidates, {"amssymb", "tipa"})] == [r"\mathds{R}"]


@pytest.mark.parametrize(
    ("query", "first"),
    [
        (r"\land", r"\wedge"),
        ("lor", r"\vee"),
        ("le", r"\leq"),
        ("to", r"\rightarrow"),
        ("ℝ", r"\mathbb{R}"),
        ("®", r"\textregistered"),
        ("partial differential", r"\partial"),
        ("mathdots", r"\iddots"),
        ("⟕", r"\leftouterjoin"),
        ("yen", r"\textyen"),
        ("bitcoin", r'{\fontspec{Noto Sans}\symbol{"20BF}}'),
    ],
)
def test_search(query, first):
    assert search(catalogue(LABELS), query)[0].head.command == first


@pytest.mark.parametrize(
    ("command", "character", "typst"),
    [
        (r"\|", "‖", "bar.v.double"),
        (r"\parallel", "∥", "parallel"),
        (r"\leftmoon", "☾", "☾"),
        (r"\rightmoon", "☽", "☽"),
        ("'", "'", "'"),
        ("*", "*", "*"),
        (r"\aleph", "ℵ", "aleph"),
        (r"\dotsb", "⋯", "dots.h.c"),
        (r"\dotsi", "⋯", "dots.h.c"),
        (r"\dotsm", "⋯", "dots.h.c"),
        (r"\circlearrowleft", "↺", "arrow.ccw"),
        (r"\circlearrowright", "↻", "arrow.cw"),
        (r"\Diamond", "◇", "diamond.stroked"),
        (r"\Square", "☐", "ballot"),
        (r"\astrosun", "☉", "sun"),
        (r"\uranus", "⛢", "uranus"),
        (r"\textlangle", "⟨", "chevron.l"),
        (r"\textrangle", "⟩", "chevron.r"),
        (r"\textepsilon", "ɛ", "ɛ"),
        (r"\Moon", "☽", "☽"),
        (r"\clock", "🕒", "🕒"),
        (r"\npreceq", "⋠", "prec.curly.eq.not"),
        (r"\nsucceq", "⋡", "succ.curly.eq.not"),
        (r"\varsubsetneq", "⊊", "subset.neq"),
        (r"\varsupsetneq", "⊋", "supset.neq"),
        (r"\EUR", "€", "euro"),
        (r"\parr", "⅋", "amp.inv"),
        (r"\textcopyleft", "🄯", "copyleft"),
        (r"\nleqq", "≦̸", "≦̸"),
        (r"\upalpha", "α", "upright(alpha)"),
    ],
)
def test_commands_that_the_published_tables_miss_or_mistake(command, character, typst):
    assert (symbol(command).character, symbol(command).typst) == (character, typst)


@pytest.mark.parametrize(
    ("commands", "characters"),
    [
        (r"\varsubsetneqq \varsupsetneqq \gvertneqq \lvertneqq \centerdot \diagdown \varpropto", "⫋⫌≩≨⬝╲∝"),
        (r"\shortmid \nshortmid \shortparallel \nshortparallel \smallfrown \smallsmile", "∣∤∥∦⌢⌣"),
        (r"\thickapprox \thicksim \Coloneqq \eqqcolon \dblcolon \varoiint \varointctrclockwise", "≈∼⩴≕∷∯∳"),
        (r"\Lbag \Rbag \shortleftarrow \shortrightarrow \shortuparrow \shortdownarrow \skull \--", "⟅⟆←→↑↓☠‐"),
        (r"\EURcr \EURdig \EURhv \EURtm \Denarius \Pfund \EyesDollar \Ecommerce \Capricorn \Leo", "€€€€₰℔$℮♑♌"),
        (r"\Pluto \Sun \Frowny \Smiley \Heart \Yinyang \Celtcross \Letter \Telefon \Mobilefone", "♇☉☹☺♡☯🕈✉☎📱"),
        (r"\Faxmachine \FAX \Lightning \MVRightarrow \textcentoldstyle \textdollaroldstyle", "🖷℻↯→¢$"),
        (r"\textdblhyphen \textbarb \textbarc \textbard \textbarg \textgamma \textglobrise", "⹀ƀꞓđǥɣ↗"),
        (r"\texthardsign \textsoftsign \textscomega \textupsilon \textturncelig \fullmoon \newmoon", "ъьꭥʊᴔ○●"),
        (r"\leo \ascnode \descnode \conjunction \opposition \ocircle \Bowtie \checked", "♌☊☋☌☍○⋈✓"),
        (r"\CheckedBox \XBox \bell \kreuz \phone \recorder", "☑☒🔔✠☎⌕"),
    ],
)
def test_characters_of_variants_and_pictures(commands, characters):
    assert [symbol(command).character for command in commands.split()] == list(characters)


def test_a_line_break_is_no_backslash():
    assert [entry.command for entry in same_glyph("\\\\")] == ["\\\\"]
    assert (symbol("\\\\").character, symbol("\\\\").typst, symbol("\\\\").leader) == (None, "\\", None)
    assert line(map(symbol, ["a", "\\\\", "[", "b"]), Notation.LATEX) == r"a\\{}[b"


def test_small_upright_greek_is_upright_in_typst():
    upright = [entry for entry in table().values() if entry.package == "upgreek" and entry.command.islower()]
    assert len(upright) == 29
    for entry in upright:
        assert entry.typst == f"upright({symbol(entry.command.replace('up', '', 1)).typst})"


def test_the_table_is_complete():
    glyphs = json.loads(gzip.decompress(files("strokeapp").joinpath("assets/glyphs.json.gz").read_bytes()))
    assert len(LABELS) >= 2200
    assert glyphs.keys() == table().keys()
    assert [entry.command for entry in table().values() if entry.character and not entry.typst] == []
    for entry in table().values():
        assert entry.leader is None or (entry.leader in LABELS and symbol(entry.leader).leader is None)
        assert entry.card is None or (entry.card in table() and symbol(entry.card).card is None)


def test_unicode_math_names_only_characters_that_no_other_label_has():
    characters = [symbol(label).character for label in LABELS]
    own = [symbol(label).character for label in LABELS if symbol(label).package in ("unicode-math", "fontspec")]
    assert len(own) > 800
    assert all(len(character) == 1 and characters.count(character) == 1 for character in own)


def test_the_small_alphabets_are_complete():
    wanted = {rf"\{style}{{{c}}}" for style in ("mathfrak", "mathcal") for c in string.ascii_lowercase}
    assert wanted | {rf"\mathbb{{{digit}}}" for digit in string.digits} <= set(LABELS)
    assert set("𝕒𝕓𝕔𝕕𝕖𝕗𝕘𝕙𝕚𝕛𝕜𝕝𝕞𝕟𝕠𝕡𝕢𝕣𝕤𝕥𝕦𝕧𝕨𝕩𝕪𝕫ℼℽℾℿ") <= {symbol(label).character for label in LABELS}


def test_the_preamble_of_unicode_math_names_a_font_that_has_its_symbols():
    assert symbol(r"\leftouterjoin").preamble == r"\usepackage{unicode-math}\setmathfont{NewCMMath-Regular.otf}"


def test_a_text_symbol_that_maths_also_has_shares_its_card_with_a_maths_command():
    assert [(entry.command, entry.mode) for entry in same_glyph(r"\textyen")] == [
        (r"\textyen", "text"),
        (r"\yen", "math"),
    ]


@pytest.mark.parametrize(
    ("rare", "common"),
    [(r"\increment", r"\Delta"), (r"\Alpha", "A"), (r"\textminus", "-"), (r"\mid", "|"), (r"\smallin", r"\in")],
)
def test_the_commoner_of_two_look_alikes_is_the_leader(rare, common):
    assert symbol(rare).leader == common


@pytest.mark.parametrize(
    ("role", "commands"),
    [
        ("ordinary", r"x 1 ! / \alpha \infty \sqrt{} \cdots \vdots \bot \textpm mine"),
        ("binary", r"+ - * \times \cdot \cup \parr \cupdot"),
        ("relation", r"= < : \leq \in \rightarrow \mid \perp \coloneqq \nleqq"),
        ("operator", r"\sum \int \bigcup \bigtimes \idotsint"),
        ("open", r"( [ \{ \langle \lfloor \llbracket"),
        ("close", r") ] \} \rangle \rfloor \rrbracket"),
        ("fence", r"| \| \vvvert"),
        ("punctuation", r", ; \colon"),
    ],
)
def test_roles(role, commands):
    assert {symbol(command).role for command in commands.split()} == {role}


def typst_line(commands):
    return line(map(symbol, commands.split()), Notation.TYPST)


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("| x | + | y |", "|x| + |y|"),
        (r"2 \| \alpha \|", "2‖alpha‖"),
        ("| a | | b |", r"|a|\|b|"),
        ("[ | x | ]", r"[\|x\|]"),
        ("f ' ' = 1 . 5", "f'' = 1.5"),
        (r"a \\ , b", r"a \ , b"),
        (r"a \\ | b | \\", r"a \ |b| \ "),
    ],
)
def test_bars_primes_and_breaks_in_a_typst_line(commands, expected):
    assert typst_line(commands) == expected


@pytest.mark.parametrize("commands", ["f ( x , y ) = - 1", "n ! + ( - 2 . 5 )", r"x : = \alpha ( y )"])
def test_a_typst_line_is_spaced_like_a_formula(commands):
    assert typst_line(commands) == typst_formula([Node(label) for label in commands.split()])


@pytest.mark.parametrize(
    ("commands", "reference"),
    [("| x | + | y |", "abs(x) + abs(y)"), (r"2 \| \alpha \|", "2 norm(alpha)"), ("| a | | b |", "abs(a) abs(b)")],
)
def test_typst_sets_bars_without_gaps(commands, reference):
    typst = pytest.importorskip("typst")

    def width(formula):
        source = f"#context [#metadata(measure(${formula}$).width) <width>]"
        return typst.query(source.encode(), "<width>", field="value", ignore_system_fonts=True)

    assert width(typst_line(commands)) == width(reference)
