"""Imitations of what learning platforms export, each for students A and B and nobody else."""

EXPORTS = {
    "canvas.csv": """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (500),Week 1 (501),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,15.00,(read only)
"Alpha, Élève",41001,0024001,stu_a,Sec 1,4.00,,80.00
"Beta, Élève",41002,0024002,a,Sec 1,3.00,,60.00
"Student, Test",41999,,9f8e7d,Sec 1,,,
""",
    "worksheet.csv": """\
\ufeffIdentifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade)
Participant 7001,Élève Alpha,a@example.edu,Submitted for grading,,100.00,-
Participant 7002,Élève Beta,b@example.edu,Submitted for grading - 2 hours late,,100.00,-
""",
    "gradebook.csv": """\
First name,Last name,ID number,Institution,Email address,Assignment: Week 1 (Real)
Élève,Alpha,0024001,,a@example.edu,-
Élève,Beta,,,b@example.edu,-
""",
    "blackboard.xls": """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Week 1 [Total Pts: 15 Score] |12"
"Alpha"\t"Élève"\t"stu_a"\t""\t""
"Beta"\t"Élève"\t"a"\t""\t"Needs Grading"
"Teacher_PreviewUser"\t"The"\t"teacher_previewuser"\t""\t""
""",
    "brightspace.csv": """\
OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator
#0024001,#stu.a,Alpha,Élève,#
#0024002,#stu.b,Beta,Élève,#
""",
    "classroom.csv": """\
Last Name,First Name,Email Address,Week 1
Date,,,1 Oct 2026
Points,,,15
Alpha,Élève,a@example.edu,
Beta,Élève,b@example.edu,
""",
}


def export(folder, name):
    encoding = "utf-16" if name.endswith(".xls") else "utf-8"
    (folder / name).write_bytes(EXPORTS[name].encode(encoding))
    return folder / name
