"""A platform with Canvas's documented ways: one issuer for all, and services on another host."""

from flask import jsonify, request

from grader.lms.lti.registration import HOSTED_CANVAS
from tests.web.course.lti.campus import PAGE, TEACHER, Joined, registration_fields
from tests.web.course.lti.lms import CLAIM, ROLE, user
from tests.web.course.school import RIGHT

INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#"


def test_a_canvas_course_from_registration_to_marks(school, lms, other_lms, later):
    lms.registration.set_iss(HOSTED_CANVAS["issuer"])
    joined, api = Joined(school, lms), f"{other_lms.address}/api/lti/courses/1"
    fields = registration_fields(lms) | {"issuer": HOSTED_CANVAS["issuer"]}
    joined.staff.post(f"{PAGE}/platform", **fields | {"client_id": "another school"})
    joined.staff.post(f"{PAGE}/platform", **fields | {"sites": other_lms.address})
    joined.connect()
    pages = [
        [{"user_id": "3", "roles": [f"{ROLE}#Instructor"]}],
        [{"user_id": "u-bob", "roles": [f"{ROLE}#Learner"], "lis_person_sourcedid": "bob"}],
        [{"user_id": "u-ann", "roles": [f"{ROLE}#Learner"], "lis_person_sourcedid": "ann"}],
    ]
    marks, is_published = {}, False

    def members():
        number = request.args.get("page", 1, int)
        links = {"current": number, "next": number + 1, "first": 1, "last": len(pages)}
        header = ",".join(
            f'<{request.base_url}?page={page}>; rel="{name}"'
            for name, page in links.items()
            if page <= len(pages)
        )
        return jsonify(context={"id": "2"}, members=pages[number - 1]), {"Link": header}

    def score():
        if not is_published:
            return jsonify(errors={"message": "This assignment is still unpublished"}), 422
        marks[request.json["userId"]] = request.json["scoreGiven"]
        return jsonify(resultUrl=f"{api}/line_items/7/results/1")

    other_lms.replies = {"names_and_roles": members, "scores": score}
    claims = {
        "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint": {
            "lineitem": f"{api}/line_items/7"
        },
        "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice": {
            "context_memberships_url": f"{api}/names_and_roles"
        },
    }
    joined.launch(TEACHER, claims=claims)
    roles = [f"{INSTITUTION}Instructor", f"{INSTITUTION}Administrator", f"{ROLE}#Learner"]
    custom = {CLAIM + "lis": {"person_sourcedid": "$Person.sourcedId"}}
    joined.send()
    ann = joined.launch(user("u-ann", role=roles, **custom), claims=claims)
    assert ann.page.request.path.endswith("/a/hw1/") and ann.get("/instructor/").status_code == 403
    school.submit("bob", **RIGHT)
    joined.send()
    assert not marks and "still unpublished" in joined.page("marks")
    is_published = True
    later(5)
    joined.send()
    assert marks == {"u-bob": 5}
