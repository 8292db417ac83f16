"""Made-up git repositories."""

import os
import subprocess


def git(folder, *arguments, date="2019-05-06"):
    when = dict.fromkeys(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"], f"{date}T12:00:00Z")
    who = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    done = subprocess.run(["git", *who, *arguments], cwd=folder, env=os.environ | when, capture_output=True, check=True)
    return done.stdout.decode().strip()


def commit(folder, files, date="2019-05-06"):
    """A file is given by its text, or by pairs of old and new text."""
    if not (folder / ".git").exists():
        folder.mkdir(parents=True, exist_ok=True)
        git(folder, "init", "--quiet")
    for name, text in files.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(text, str):
            changes, text = text, path.read_bytes().decode()
            for old, new in changes:
                assert old in text
                text = text.replace(old, new)
        path.write_bytes(text.encode())
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--message=change", date=date)
    return git(folder, "rev-parse", "HEAD")


def with_errors(folder, *topics):
    """A file for each topic, with one error that is mended and two clean sentences."""
    text = (
        "The {0} is larger that the house next door.\n\n"
        "Nobody has ever seen the {0} in the rain.\n\nWe painted the {0} green in the spring.\n"
    )
    commit(folder, {f"{topic}.md": text.format(topic) for topic in topics})
    for topic in topics:
        last = commit(folder, {f"{topic}.md": [("larger that", "larger than")]})
    return last
