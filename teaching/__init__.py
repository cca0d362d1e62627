"""What it takes to run the course. The mathematics is in `coursework`.

checks/     what is right in each exercise: a file for each lesson
tutor/      how any check replies
homework/   release and marking
cli/        the `coursework` command, and a student's folder
"""
