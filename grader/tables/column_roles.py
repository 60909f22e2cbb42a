"""The role of a column, read from its title in any letter case, spelling or language."""

import re
from collections.abc import Iterable
from enum import Enum, auto

from grader.course.text import alphanumeric


class ColumnRole(Enum):
    STUDENT_ID = auto()
    """The institution's number for the student."""
    ID = auto()
    """Some id: the student's, an LMS's own, or a counter."""
    USERNAME = auto()
    EMAIL = auto()
    STUDENT = auto()
    """A name or an id; only the cells can tell."""
    FULL_NAME = auto()
    NAME = auto()
    """The whole name, or the family name if a first name stands beside it."""
    FIRST_NAME = auto()
    LAST_NAME = auto()
    ROLE = auto()
    PROBLEM = auto()
    PART = auto()
    ANSWER = auto()


NAME_ROLES = (ColumnRole.FULL_NAME, ColumnRole.NAME, ColumnRole.FIRST_NAME, ColumnRole.LAST_NAME)
ID_ROLES = (ColumnRole.STUDENT_ID, ColumnRole.STUDENT, ColumnRole.ID)

_TITLES = {
    ColumnRole.STUDENT_ID: """sid, sis user id, sis id, id number, id no, org defined id, emplid,
        uin, ID-Nummer, Matrikelnummer, Matrikelnr, Matr.-Nr., Matrikel, Studenten-ID,
        Numéro d'identification, Numéro d'étudiant, Numéro étudiant, N° étudiant, Code étudiant,
        Matricule, Número de ID, Número ID, Matrícula, Número de identificación,
        Número de identificação, Codice identificativo, Matricola, Studentnummer,
        Numer ID, Numer indeksu, Nr albumu, Tunnistenumero, Opiskelijanumero, Öğrenci No,
        Индивидуальный номер, 学号, 學號, 学籍番号, 学生番号, IDナンバ, 학번""",
    ColumnRole.ID: "id, user id, uid",
    ColumnRole.USERNAME: """username, login, login id, sis login id, netid, Anmeldename,
        Benutzername, Nom d'utilisateur, Identifiant, Nombre de usuario, Usuario, Gebruikersnaam,
        Användarnamn, Логин, 用户名, ユーザ名""",
    ColumnRole.EMAIL: """email, email address, mail, email id, student email, student email address,
        E-Mail-Adresse, Mailadresse, Adresse de courriel, Courriel, Adresse e-mail, Adresse mail,
        Dirección de correo, Correo, Correo electrónico, Endereço de email, Indirizzo email,
        E-mailadres, E-postadress, E-postadresse, Adres e-mail, Sähköpostiosoite, E-posta adresi,
        Адрес электронной почты, 电子邮件地址, 电子邮件, 邮箱, メールアドレス, 이메일""",
    ColumnRole.STUDENT: "student, students, learner, Étudiant, Estudiante, Alumno, Aluno, Studente",
    ColumnRole.FULL_NAME: """full name, student name, name of student, display name, sortable name,
        last first, last name first name, first name last name, Vollständiger Name, Nom complet,
        Nombre completo, Nome completo, Volledige naam, ФИО, 姓名, 氏名, 성명""",
    ColumnRole.NAME: "name, names, Nom, Nombre, Nome, Naam, Namn, Navn, 名前, 이름",
    ColumnRole.FIRST_NAME: """first name, first, given name, given names, forename, forenames,
        fname, student first name, Vorname, Prénom, Nombres, Voornaam, Förnamn, Fornavn, Imię,
        Etunimi, Křestní jméno, Ad, Adı, Имя, 名""",
    ColumnRole.LAST_NAME: """last name, last, surname, family name, lname, student last name,
        Nachname, Familienname, Nom de famille, Apellido, Apellidos, Sobrenome, Apelido, Cognome,
        Achternaam, Efternamn, Etternavn, Nazwisko, Sukunimi, Příjmení, Soyad, Soyadı, Фамилия,
        姓, 성""",
    ColumnRole.ROLE: "role, roles, Rolle, Rollen, Rol",
    ColumnRole.PROBLEM: "problem, problem id, problem name",
    ColumnRole.PART: "part, part id",
    ColumnRole.ANSWER: "answer, answers, response",
}
_LONGEST_TITLE = 60
_REMARK = re.compile(r"\s\(.*\)\s*$")
_STUDENT_NUMBER = re.compile(
    "(students?|stud|learner|candidate|matric|matriculation|reg|registration|roll|enroll?ment"
    "|admission|university|campus|banner|perm)"
    "(id|identifier|code|(id|identification)?(no|nr|num|number))"
)


_ROLES = {
    alphanumeric(title): role for role, titles in _TITLES.items() for title in titles.split(",")
}


def column_role(title: str) -> ColumnRole | None:
    if len(title) > _LONGEST_TITLE:
        return None
    bare = _REMARK.sub("", title)
    if _STUDENT_NUMBER.fullmatch(alphanumeric(bare.replace("#", "number"))):
        return ColumnRole.STUDENT_ID
    return _ROLES.get(alphanumeric(bare))


def column_roles(titles: Iterable[str]) -> dict[ColumnRole, list[int]]:
    """The positions of the columns of each role."""
    found: dict[ColumnRole, list[int]] = {}
    for position, title in enumerate(titles):
        if role := column_role(title):
            found.setdefault(role, []).append(position)
    return found
