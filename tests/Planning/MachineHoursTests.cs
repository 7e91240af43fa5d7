using Punctual.Formats;
using static Punctual.Tests.PlantTables;

namespace Punctual.Tests;

/// <summary>The breaks that tables become, against a walk through their rows minute by minute.</summary>
public sealed class MachineHoursTests : IDisposable
{
    private const int Day = 1440;

    private static readonly string[] DayNames = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

    // Berlin's clocks, written out so that no code of ours has a say.
    private static readonly DateTime SummerBegins = Date("2027-03-28 01:00");
    private static readonly DateTime SummerEnds = Date("2027-10-31 01:00");

    private readonly PlantTables plant = new();

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("2027-03-15 06:00", "2027-04-09", 220, 25)]
    [InlineData("2027-10-04 11:00", "2027-11-12", 120, 50)]
    public void A_works_with_three_calendars_keeps_each(string start, string due, int days, int mostBreaks)
    {
        DateTime monday = Date(start).Date;
        Shift[] shifts =
        [
            new("Days", [1, 2, 3, 4, 5], null, 360, 600),
            new("Days", [1, 2, 3, 4, 5], null, 630, 870),
            new("Nights", [0, 1, 2, 3, 4], null, 1320, 1800),
            new("Nonstop", [0, 1, 2, 3, 4, 5, 6], null, 0, Day),
            new("Days", [], monday.AddDays(5), 360, 720),
            new("Days, Nights", [], monday.AddDays(11), 0, 0),
            new("", [], monday.AddDays(53), 0, 0),
        ];
        Problem problem = Read(shifts, start, due, "clock");
        AssertHours(problem, shifts, days);
        Assert.All(problem.Machines, machine => Assert.InRange(machine.Breaks.Count, 1, mostBreaks));
        Assert.Equal(ProblemFile.ToJson(problem), ProblemFile.ToJson(ProblemFile.Parse(ProblemFile.ToJson(problem))));
    }

    [Theory]
    [InlineData("clock")]
    [InlineData("working time")]
    public void Random_calendars_become_their_breaks(string costsCount)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            DateTime first = Date("2027-03-08").AddDays(random.Next(25));
            var shifts = new List<Shift>();
            foreach (string name in (string[])["A", "B", "C"])
            {
                // No shift begins or ends in the hour that the clocks skip, or goes on from another.
                int from = 30 * random.Next(14, 46);
                int to = from + (30 * random.Next(1, 20));
                int[] days = [.. Enumerable.Range(random.Next(7), random.Next(1, 8)).Select(day => day % 7)];
                shifts.Add(new(name, days, null, from, to is >= Day + 120 and <= Day + 180 ? Day + 240 : to));
                shifts.Add(new(name, [], first.AddDays(random.Next(10)), 480, 480 + (60 * random.Next(8))));
            }

            shifts.Add(new("", [], first.AddDays(10 + random.Next(30)), 0, 0));
            string start = $"{first.AddHours(random.Next(4, 24)):yyyy-MM-dd HH:mm}";
            AssertHours(Read([.. shifts], start, "2027-04-30", costsCount), [.. shifts], 70);
        }
    }

    [Fact]
    public void Years_ahead_a_shift_still_begins_at_its_time()
    {
        Shift[] shifts = [new("Days", [1, 2, 3, 4, 5], null, 360, 840)];
        Problem problem = ProblemFile.Parse(
            ProblemFile.ToJson(Read(shifts, "2027-03-15 06:00", "2027-04-09", "clock"))
        );
        var clock = new PlantClock(problem.Calendar!);
        foreach (string morning in (string[])["2028-01-10 06:00", "2031-07-07 06:00"])
        {
            long tick = clock.TickAt(Date(morning));
            Assert.Equal(Date(morning), clock.StartOf(tick));
            Assert.Equal(
                [false, true, true, false],
                ((long[])[-1, 0, 479, 480]).Select(later => IsOpen(problem.Machines[0], tick + later))
            );
        }
    }

    private static bool IsOpen(Machine machine, long tick) =>
        !machine.Breaks.Any(gap =>
            tick >= gap.Start && (tick - gap.Start) % (gap.Every ?? long.MaxValue) < gap.End - gap.Start
        );

    private static int OffsetAt(DateTime utc) => utc >= SummerBegins && utc < SummerEnds ? 2 : 1;

    private static bool Works(Shift[] shifts, string calendar, DateTime local)
    {
        bool Covers(DateTime day)
        {
            Shift[] dated = Array.FindAll(shifts, shift =>
                shift.Date == day && (shift.Calendars == "" || shift.Calendars.Contains(calendar))
            );
            double minute = (local - day).TotalMinutes;
            return (
                dated.Length > 0
                    ? dated
                    : shifts.Where(shift => shift.Calendars == calendar && shift.Days.Contains((int)day.DayOfWeek))
            ).Any(shift => shift.From <= minute && minute < shift.To);
        }

        return Covers(local.Date) || Covers(local.Date.AddDays(-1));
    }

    private static void AssertHours(Problem problem, Shift[] shifts, int days)
    {
        PlantCalendar calendar = problem.Calendar!;
        DateTime start = calendar.Start.AddHours(-OffsetAt(calendar.Start.AddHours(-1)));

        // Every edge lies on a half hour, so its first and last minute speak for it.
        long tick = 0;
        for (DateTime utc = start; utc < start.AddDays(days); utc = utc.AddMinutes(30))
        {
            DateTime local = utc.AddHours(OffsetAt(utc));
            bool[] works = [.. problem.Machines.Select(machine => Works(shifts, machine.Id, local))];
            if (calendar.Shifts.Count > 0 && !works.Contains(true))
                continue;
            foreach ((Machine machine, bool expected) in problem.Machines.Zip(works))
            {
                if (IsOpen(machine, tick) != expected || IsOpen(machine, tick + 29) != expected)
                    Assert.Fail($"{machine.Id} should be {(expected ? "open" : "closed")} at {local:s}, tick {tick}");
            }

            tick += 30;
        }

        BreakPeriod[] breaks = [.. problem.Machines.SelectMany(machine => machine.Breaks)];
        Assert.All(breaks, gap => Assert.Equal((0, 0, 0), (gap.Start % 30, gap.End % 30, (gap.Every ?? 0) % 30)));
    }

    // Each calendar has one machine, of its name.
    private Problem Read(Shift[] shifts, string start, string due, string costsCount)
    {
        string[] names = [.. shifts.Where(shift => shift.Date is null).Select(shift => shift.Calendars).Distinct()];
        string Rows(Func<string, string> row) => string.Concat(names.Select(name => $"|{row(name)}"));
        return plant
            .With("calendar", $"Calendar,Days,From,To|{string.Join('|', shifts.AsEnumerable())}")
            .With("machines", "Machine,Calendar" + Rows(name => $"{name},{name}"))
            .With("orders", "Order,Machine,Duration,Due" + Rows(name => $"{name},{name},60,{due}"))
            .With("settings", $"Setting,Value|start,{start}|timeZone,Europe/Berlin|costsCount,{costsCount}")
            .Read();
    }

    // A row of the calendar, in minutes from its day's midnight. With no minutes it is closed.
    private sealed record Shift(string Calendars, int[] Days, DateTime? Date, int From, int To)
    {
        public override string ToString()
        {
            static string Time(int minutes) => $"{(minutes == Day ? 24 : minutes / 60 % 24):00}:{minutes % 60:00}";
            string days = Date is null ? string.Join(' ', Days.Select(day => DayNames[day])) : $"{Date:yyyy-MM-dd}";
            return $"\"{Calendars}\",{days},{(From == To ? "closed," : $"{Time(From)},{Time(To)}")}";
        }
    }
}
