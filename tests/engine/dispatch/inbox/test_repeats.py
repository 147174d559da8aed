def test_old_and_repeated_files_are_applied_with_a_warning(running, options, until):
    options.inbox.mkdir()
    delay = "action,vehicle,minutes\ndelay,A,{}\n"
    (options.inbox / "old.csv").write_text(delay.format(5))
    day = running(new=True)
    for count, (name, minutes) in enumerate([("e.csv", 7), ("e (1).csv", 7)], start=1):
        until(lambda count=count: sum(f.status == "done" for f in day.snapshot.files) == count)
        (options.inbox / name).write_text(delay.format(minutes))
    until(lambda: sum(file.status == "done" for file in day.snapshot.files) == 3)
    assert [file.summary for file in day.snapshot.files if file.status == "done"] == [
        "1 applied; warning: it was in the inbox before this day was opened",
        "1 applied",
        "1 applied; warning: the same contents came at 0 in e.csv",
    ]
    assert day.snapshot.events[-1].level == "warning"
