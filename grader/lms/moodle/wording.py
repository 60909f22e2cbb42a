"""Moodle's own words in its language packs. Columns are found without them."""

import re

from grader.course.text import alphanumeric


def _spellings(texts: str) -> frozenset[str]:
    return frozenset(map(alphanumeric, texts.split(",")))


PARTICIPANT = re.compile(
    r"(?:Parti[ck]ipant[ea]?|Partecipante|Teilnehmer(?:/in|\*in|:in)?|Deelnemer|Deltagare|Delta[gk]er"
    r"|Partaidea|Dalyvis|Katılımcı|Sodelujoči|Uczestnik|Účastník|Osallistuja|Résztvevő"
    r"|Người tham gia|Участник|Учасник|Συμμετέχων|المشارك|شریک"
    r"|参加者|参与人|參與者|참가자)\s?(\d+)",
    re.IGNORECASE,
)
"""A grading worksheet's first cell."""

ONLINE_TEXT = ("onlinetext", "texteingabeonline", "texteenligne", "textoenlinea")
STATUS = _spellings("state, status, état, statut, estado, stato, estat, estatus")
GROUP = _spellings("group, Gruppe, Groupe, Grupo, Gruppo, Groep, Grup, Grupp")
SUBMITTED = _spellings(
    """Submitted for grading, Submitted, Zur Bewertung abgegeben, Remis pour évaluation,
    Enviado para calificar, S'ha tramès per qualificar, Consegnato per la valutazione,
    Opdracht ingestuurd om te beoordelen, Submetido para avaliação, Enviado para avaliação,
    Entregado para cualificacións, Kalifikatua izan dadin bidalita, Inlämnad för betygsättning,
    Pateikta vertinimui, Trimis pentru notare, Not verilmesi için gönderildi,
    Отправлено для оценивания, Здано на оцінення, Υποβλήθηκε για βαθμολόγηση, مسلمة للتقييم,
    درجہ بندی کے لیے جمع کرایا, 評定のために提出済み, 채점을 위해 제출되었습니다, 已提交请评分"""
)
REOPENED = _spellings(
    """Reopened, Erneut geöffnet, Rouvert, Reabierto, Reoberta, Riaperto, Heropend, Reaberta,
    Reaberto, Berrirekita, Återöppnad, Vėl atidarytas, Redeschis, Tekrar açıldı,
    Разрешен повторный ответ, Дозволено перездати, Άνοιξε ξανά, أُعيد فتحه, دوبارہ کھول دیا گیا,
    再オープン, 다시 오픈됨, 重新开启"""
)
UNFINISHED = re.compile(
    r"in progress|overdue|never submitted|not started|draft|no submission"
    r"|in bearbeitung|überfällig|nie abgegeben|entwurf|keine abgabe|brouillon|borrador",
    re.IGNORECASE,
)
LATE = re.compile(r"\blate\b|zu spät|verspätet|en retard", re.IGNORECASE)
EARLY = re.compile(r"\b(early|früh\w*|vor|avance|antes|abans|anticipo|vroeg)\b", re.IGNORECASE)
RESPONSE = _spellings(
    """Response, Antwort, Réponse, Respuesta, Resposta, Risposta, Risposta data, Antwoord, Svar,
    erantzuna, Atsakas, Răspuns, Yanıt, Ответ, Відповідь, Απόκριση, الاستجابة, جواب,
    解答, 응답, 回答"""
)
QUESTION = _spellings("Question, Frage, Pregunta, Questão, Pergunta, Domanda, Vraag, Fråga")
COMPLETED = _spellings("Completed, Beendet, Terminé, Finalizado, Completato, Completo, Voltooid")
