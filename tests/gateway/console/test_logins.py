"""The console's view of a login."""

from tests.support.fix import limit_order
from tests.support.fix_client import FixClient
from tests.support.orders import ask, cancel, enter, hear, replace
from tests.support.soup import packet
from tests.support.venue import login

MARKUP = "<img src=x>"


async def test_the_transcript_is_live_filtered_and_has_findings_in_place(venue, console, expect):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter("T1"), enter("OTHER"))
    await console.open(venue)
    await console("#connections").get_by_role("link", name="OUCHA").click()
    await expect(console("#findings")).to_have_text("No findings today")

    member.writer.write(packet(b"R") * 30)
    member.send(cancel("NEVER"))
    await ask(member, replace("T1", "T2"))
    await expect(console("#transcript .faulty")).to_contain_text("token=NEVER")
    await expect(console("#transcript .faulty .finding")).to_contain_text("no order has that name")
    await expect(console("#transcript")).to_contain_text("30 heartbeats")
    await expect(console("#findings")).to_contain_text("Change: Name the order")
    await expect(console("#logins .chosen td")).to_have_text(["OUCHA", "ouch42", "2", "1"])

    await console.press("T2")
    titles = ["Enter Order", "Accepted", "Replace Order", "Replaced"]
    await expect(console("#transcript strong")).to_contain_text(titles)
    await expect(console("#transcript .line")).to_have_count(4)
    await ask(member, cancel("T2"))
    await expect(console("#transcript .line")).to_have_count(6)
    await console("#order").fill("")
    await console("#heartbeats").check()
    await expect(console("#transcript .line", has_text="Client Heartbeat")).to_have_count(30)

    await console("#transcript").evaluate("box => { box.scrollTop = 0; }")
    await expect(console("#follow")).not_to_be_checked()
    await ask(member, enter("LATE"))
    await expect(console("#orders")).to_contain_text("LATE")
    await expect(console("#transcript")).not_to_contain_text("LATE")
    await console("#follow").check()
    await expect(console("#transcript .line", has_text="LATE")).to_have_count(2)


async def test_the_operator_provokes_and_kills(venue, console, expect):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter("T1", shares=500))
    await console.open(venue, "logins/oucha")
    await console.press("Fill")
    await console.submit(shares="501")
    await expect(console("#ask-error")).to_have_text("the order 'T1' has only 500 shares open")
    await console.submit(shares="200")
    await expect(console("#orders td.number")).to_have_text(["300", "200"])

    console.agrees = False
    for name in ("Cancel", "Cancel all", "Kill", "Disconnect"):
        await console.press(name)
    assert len(console.questions) == 4
    await console.do("Fill")
    assert await hear(member, 2) == ["E T1 200 100000", "E T1 300 100000"]

    console.agrees = True
    await console.do("Reject next", reason="halted")
    assert await ask(member, enter("T2"), enter("T3")) == ["J T2 H", "A T3"]
    await expect(console("#orders")).to_contain_text("T3")
    await console.press("Cancel")
    assert await hear(member) == ["C T3 100 S"]
    await ask(member, enter("T4"))
    await console.press("Kill")
    assert await hear(member) == ["C T4 100 S"]
    await console.press("Revive")
    await console.press("Disconnect")
    await expect(console("#login-facts .badge")).to_have_text(["Not connected"])


async def test_an_action_goes_to_the_login_on_show(venue, console, expect):
    """The two logins' orders look alike."""
    for name in ("OUCHA", "OUCHB"):
        await ask(await venue.soup(name, "ouch"), enter("T1"))
    await console.open(venue, "logins/OUCHA")
    await expect(console("#orders")).to_contain_text("T1")
    await console("#logins").get_by_role("link", name="OUCHB").click()
    await expect(console("#login-name")).to_have_text("OUCHB")
    await console.press("Cancel")
    await expect(console("#orders")).to_contain_text("No open orders")
    assert (await venue.get("/api/logins/OUCHA"))["open_orders"] == 1


async def test_members_text_stays_text_and_fits_a_phone(venue, console, expect):
    await console.page.set_viewport_size({"width": 360, "height": 740})
    name = MARKUP + "&order=#" + "W" * 40
    await ask(await venue.soup("OUCHA", "ouch"), enter(MARKUP), cancel("<b>X</b>"), answers=1)
    fix = FixClient("FIXA", now_ns=venue.clock.now_ns)
    venue.on_stop(fix.close)
    await fix.log_on(venue.address("fix"))
    await fix.ask(limit_order(name, price="10.10"))
    fix.send("35=3|45=2|58=<script>1</script>|")

    async def is_sound():
        await expect(console("body img, body b, body script")).to_have_count(0)
        return await console.page.evaluate("document.documentElement.scrollWidth") == 360

    await console.open(venue, "logins/OUCHA")
    await expect(console("#orders")).to_contain_text(MARKUP)
    await expect(console("#findings")).to_contain_text("<b>X</b>")
    assert await is_sound()
    await console.go("logins/FIXA")
    await expect(console("#transcript")).to_contain_text("<script>1</script>")
    await expect(console("#findings")).to_contain_text("<script>1</script>")
    await console.press(name)
    await expect(console("#transcript .line")).to_have_count(2)
    await console.press("Fill")
    await expect(console("#ask-title")).to_contain_text(name)
    assert await is_sound()
    await console.submit()
    await expect(console("#orders")).to_contain_text("No open orders")
    await console.go(f"logins/{MARKUP}")
    await expect(console("#login-name")).to_have_text(f"There is no login {MARKUP}")
    for view in ("market", "venue"):
        await console.go(view)
        await expect(console(f"#{view}-view")).to_be_visible()
        assert await is_sound()


async def test_among_five_hundred_logins_the_connected_come_first(new_venue, console, expect):
    venue = await new_venue(logins=[login(f"L{n}", "ouch42") for n in range(486)])
    await venue.soup("L400", "ouch")
    await console.open(venue, "logins")
    await expect(console("#login-name")).to_have_text("L400")
    await expect(console("#logins .empty")).to_have_text("and 400 more")
    await console("#find-login").fill("fee")
    await console("#logins a").click()
    await expect(console("#login-name")).to_have_text("FEED")
    await expect(console("#login-actions button")).to_have_count(0)
