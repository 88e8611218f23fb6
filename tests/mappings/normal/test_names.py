import pytest

from mappings.normal.names import Name, read_names, read_publisher


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("Doe, Ann", "Doe, Ann"),
        ("By Dr. Ann Doe, PhD", "Doe, Ann"),
        ("Doe, A; Roe, B", "Doe, A. | Roe, B."),
        ("Ann Doe, Bob Roe", "Doe, Ann | Roe, Bob"),
        ("Doe, Ann, Roe, Bob", "Doe, Ann | Roe, Bob"),
        ("Ann Doe1,2, Bob Roe* and Eve Poe† et al.", "Doe, Ann | Roe, Bob | Poe, Eve"),
        ("Doe JK, Roe B", "Doe, J. K. | Roe, B."),
        ("Head, MG", "Head, M. G."),
        ("Church, George", "Church, George"),
        ("Phil Roe - Staff Writer", "Roe, Phil"),
        ("Ann Doe MD", "Doe, Ann"),
        ("Mei Lin, Jun Adam", "Lin, Mei | Adam, Jun"),
        ("ANN MCDONALD", "McDonald, Ann"),
        ("Підготувала Олена Коваль", "Коваль, Олена"),
        ("Wood, Ed", "Wood, Ed"),
        ("Ann Doe, School of Art and Design", "Doe, Ann"),
        ("Ann Doe, Senior Reporter", "Doe, Ann"),
        ("J.-P. Roux", "Roux, J.-P."),
        ("Robert Roe Jr.", "Roe, Robert, Jr."),
        ("Prof. Dr.-Ing. Jürgen von Arnim und Eva Groß", "Arnim, Jürgen von | Groß, Eva"),
        ("Daphne du Maurier", "du Maurier, Daphne"),
        ("Ruiz Soto, Paloma", "Ruiz Soto, Paloma"),
        ("García Márquez, Gabriel José", "García Márquez, Gabriel José"),
        ("Lima Júnior, Ilton Jardim de", "Lima Júnior, Ilton Jardim de"),
        ("Ana Ruiz y José Soto", "Ruiz, Ana | Soto, José"),
        ("Коваль О.М., Шевчук І.П.", "Коваль, О. М. | Шевчук, І. П."),
        ("Коваль Олена, Шевчук Тарас", "Коваль, Олена | Шевчук, Тарас"),
        ("Олена Коваль та Тарас Шевчук", "Коваль, Олена | Шевчук, Тарас"),
        ("Коваль Олена Миколаївна, к.і.н., доцент кафедри історії", "Коваль, Олена Миколаївна"),
        ("проф. Тарас Григорович Шевчук", "Шевчук, Тарас Григорович"),
        ("д-р техн. наук И.П.Орлов и др.", "Орлов, И. П."),
        ("ОРЛОВ ДАНЗАН ПЕТРОВИЧ", "Орлов, Данзан Петрович"),
        ("ВЕРЕС ДАР’Я", "Верес, Дар’я"),
        ("Іван Максимович", "Максимович, Іван"),
        ("Бондаренко Устина", "Бондаренко, Устина"),
        ("Рада, Іван", "Рада, Іван"),
        ("Roe Jr., Robert", "Roe, Robert, Jr."),
        ("Anna Della Rovere", "Della Rovere, Anna"),
        ("Yves Le Gall", "Le Gall, Yves"),
        ("Carmen Ruiz Soto", "Ruiz Soto, Carmen"),
        ("Juan Carlos Pérez", "Pérez, Juan Carlos"),
        ("Nguyen Van Minh", "Nguyen, Van Minh"),
        ("Людвіг ван Бетховен", "Бетховен, Людвіг ван"),
        ("佐藤 太郎", "佐藤, 太郎"),
        ("김민수、박지영", "김민수 | 박지영"),
        ("Ann Doe for The Harbour Gazette", "Doe, Ann"),
        ("Ann Doe Ann Doe", "Doe, Ann"),
        ("Коваль, Олена; Степовий університет", "Коваль, Олена"),
    ],
)
def test_people_are_split_and_inverted(text, people):
    assert read_names(text) == tuple(Name(person, "person") for person in people.split(" | "))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Ministry of Culture, Youth and Sport", "body"),
        ("Taras Shevchenko National University", "body"),
        ("Львівська обласна наукова бібліотека", "body"),
        ("Институт истории им. А. С. Орлова", "body"),
        ("Stadtbibliothek Ulm", "body"),
        ("Riverside Post", "body"),
        ("Die Woche", "body"),
        ("Holzbau AG", "body"),
        ("КПІ ім. Ігоря Сікорського", "body"),
        ("Народна Воля", "body"),
        ("НБУВ", "body"),
        ("UK DFT,RSU,VCA", "body"),
        ("Uniwersytet Stepowy", "body"),
        ("Kementerian Kelautan", "body"),
        ("Hogeschool Waterland", "body"),
        ("草原大学", "body"),
        ("DELTA Trial Investigators", "body"),
        ("Ann Doe (Firm)", "body"),
        ("Міжнародна наукова конференція «Бібліотека і час»", "meeting"),
        ("Homer", "unknown"),
        ("Friends of the River", "unknown"),
    ],
)
def test_other_names_stay_whole(text, kind):
    assert read_names(text) == (Name(text, kind),)


@pytest.mark.parametrize(
    "text",
    ["admin", "Администратор", "jsmith", "ann_doe", "web@library.example", "https://x.example/u/1", "1234"],
)
def test_logins_and_mailboxes_are_no_names(text):
    assert read_names(text) == ()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("за ред. О. Коваль", Name("Коваль, О.", "person", "editor")),
        ("Translated by Ann Doe", Name("Doe, Ann", "person", "translator")),
        ("Doe, Ann (Hrsg.)", Name("Doe, Ann", "person", "editor")),
        ("Doe, Ann, 1901-1980", Name("Doe, Ann", "person", dates="1901-1980")),
        ("Roux, Jean (1790-....). Auteur du texte", Name("Roux, Jean", "person", dates="1790-")),
        ("Alcuin, 0735-0804", Name("Alcuin", "person", dates="0735-0804")),
        ("Doe, Ann, ed.", Name("Doe, Ann", "person", "editor")),
        ("Ann Doe <ann@x.example>", Name("Doe, Ann", "person", contact="ann@x.example")),
        ("ann@x.example (Ann Doe)", Name("Doe, Ann", "person", contact="ann@x.example")),
        (
            "Doe, Ann (0000-0002-1825-0097)",
            Name("Doe, Ann", "person", uri="https://orcid.org/0000-0002-1825-0097"),
        ),
    ],
)
def test_what_stands_beside_a_name(text, name):
    assert read_names(text) == (name,)


def test_the_declared_kind_decides():
    assert read_names("Союз Відео", "body") == (Name("Союз Відео", "body"),)
    assert read_names("Ann Doe", "body") == (Name("Ann Doe", "body"),)
    assert read_names("Ottilie Bank", "person") == (Name("Bank, Ottilie", "person"),)


@pytest.mark.parametrize(
    ("text", "kind"), [("Walter de Vries", "body"), ("Doe & Roe", "body"), ("Коваль, О. М.", "person")]
)
def test_a_publisher_is_a_firm_unless_its_name_is_inverted(text, kind):
    assert read_publisher(text) == Name(text, kind)


@pytest.mark.parametrize(
    "text",
    [
        "Автор невідомий",
        "Коллектив авторов",
        "Various Authors",
        "Autor nieznany",
        "AA. VV.",
        "[s.n.]",
        "Abstract",
    ],
)
def test_placeholders_name_nobody(text):
    assert read_names(text) == ()
