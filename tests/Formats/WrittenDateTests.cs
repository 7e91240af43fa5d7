using System.Globalization;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>What a date in a table means: its order, its offset, a midnight, or no date at all.</summary>
public sealed class WrittenDateTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly List<string> notes = [];
    private readonly Dictionary<string, string> settings = [];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("mdy", "03.04.2027", "2027-03-04")]
    [InlineData("mdy", "3-4-27", "2027-03-04")]
    [InlineData("mdy", "03042027", "2027-03-04")]
    [InlineData("dmy", "3042027", "2027-04-03")]
    [InlineData("dmy", "2027-03-04", "2027-03-04")]
    [InlineData("dmy", "20270304", "2027-03-04")]
    [InlineData("ymd", "27.03.04", "2027-03-04")]
    [InlineData("ymd", "27/03/04", "2027-03-04")]
    [InlineData("ymd", "27-Mar-04", "2027-03-04")]
    [InlineData("ymd", "270304", "2027-03-04")]
    [InlineData("excel", "46450", "2027-03-04")]
    public void The_given_order_holds_for_every_spelling(string order, string text, string meant)
    {
        settings["dates"] = order;
        Assert.Equal(Date(meant), Read($"Order,Machine,Duration,Release\nA,Saw,5,{text}\n").Calendar!.Start);
    }

    [Fact]
    public void A_date_that_contradicts_the_given_order_is_refused()
    {
        settings["dates"] = "mdy";
        string table = "Order,Machine,Duration,Release\nA,Saw,5,25.03.2027\n";
        Assert.Contains("no date in the order mdy", Assert.Throws<FileException>(() => Read(table)).Message);
    }

    [Theory]
    [InlineData("1900-01-01")]
    [InlineData("01/01/1900 00:00:00")]
    [InlineData("1753-01-01")]
    [InlineData("1970-01-01T00:00:00Z")]
    [InlineData("0001-01-01T00:00:00")]
    [InlineData("0000-00-00")]
    [InlineData("00.00.0000")]
    [InlineData("1/0/1900")]
    [InlineData("31.12.2099")]
    [InlineData("9999-12-31")]
    public void A_placeholder_is_no_date(string text)
    {
        string table =
            $"Order,Machine,Duration,Release,Due,Deadline\nA,Saw,5,{text},{text},{text}\nB,Saw,5,2027-05-03,,\n";
        Problem problem = Read(table);
        Assert.Equal(Date("2027-05-03"), problem.Calendar!.Start);
        Assert.Equal((0, null, null), (problem.Jobs[0].Release, problem.Jobs[0].Due, problem.Jobs[0].Deadline));
        Assert.Contains($"o.csv: '{text}' under 'Due' is read as no date", notes);
    }

    [Theory]
    [InlineData("2027-05-04 16:00,2027-05-05 00:00", 16, 24, false)]
    [InlineData("2027-05-04 16:00:00,2027-05-05 00:00:00", 16, 24, false)]
    [InlineData("2027-05-04 00:00,2027-05-05 00:00", 0, 24, false)]
    [InlineData("46511.75,46512", 18, 24, false)]
    [InlineData("46511,46512", 0, 48, false)]
    [InlineData("2027-05-04 16:00,2027-05-05", 16, 48, false)]
    [InlineData("2027-05-04 00:00:00,2027-05-05 00:00:00", 0, 48, true)]
    public void Downtime_may_end_at_midnight(string span, int from, int to, bool isNoted)
    {
        Directory.CreateDirectory(sandbox["t"]);
        sandbox.Write("t/orders.csv", "Order,Machine,Duration,Release\nA,Saw,60,2027-05-04\n");
        sandbox.Write("t/downtime.csv", $"Machine,From,To\nSaw,{span}\n");
        Problem problem = ProblemFile.Read(sandbox["t"], new() { Note = notes.Add });
        Assert.Equal([new Period(60 * from, 60 * to)], problem.Machines[0].Downtime);
        Assert.Equal(isNoted, notes.Exists(note => note.Contains("00:00 under", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Deadline", "2027-05-05 00:00", 24, "the start of that day")]
    [InlineData("Deadline", "2027-05-05 00:00:00", 48, "the end of that day")]
    [InlineData("Due", "2027-05-05 00:00", 48, "the end of that day")]
    [InlineData("Due", "2027-05-04 24:00", 24, null)]
    [InlineData("Due date,Due time", "2027-05-04,24:00", 24, null)]
    public void An_order_that_ends_at_00_00_is_told_what_that_means(string column, string end, int hours, string? note)
    {
        Job job = Read($"Order,Machine,Duration,Release,{column}\nA,Saw,5,2027-05-04,{end}\n").Jobs[0];
        Assert.Equal(60 * hours, job.Due ?? job.Deadline);
        string? said = notes.Find(text => text.Contains("00:00 under", StringComparison.Ordinal));
        Assert.Equal(note, said?.Split(" is read as ")[1].Split(';')[0]);
    }

    [Fact]
    public void One_instant_in_two_offsets_is_one_tick()
    {
        Problem problem = Read(
            """
            Order,Machine,Duration,Release,Due
            A,Saw,60,2027-05-03T06:00:00Z,2027-05-03T10:00:00Z
            B,Mill,60,2027-05-03T08:00:00+02:00,2027-05-03T05:30:00-04:30
            """
        );
        Assert.All(problem.Jobs, job => Assert.Equal((0, 240), (job.Release, job.Due)));
        Assert.Contains(notes, note => note.EndsWith("--time-zone sets that", StringComparison.Ordinal));
    }

    [Fact]
    public void Offsets_that_follow_summer_time_keep_their_times_of_day()
    {
        Problem problem = Read(
            "Order,Machine,Duration,Release,Due\nA,Saw,5,2027-03-27T08:00+01:00,2027-03-28T08:00+02:00\n"
        );
        Assert.Equal(23 * 60, problem.Jobs[0].Due);
        Assert.Equal(Date("2027-03-28 08:00"), new PlantClock(problem.Calendar!).EndOf(23 * 60));
    }

    [Theory]
    [InlineData("2027-05-03T09:30:00Z", "2027-05-03 11:30")]
    [InlineData("2027-05-03T00:00:00Z", "2027-05-03 02:00")]
    [InlineData(null, "2027-05-03 08:00")]
    public void The_start_is_on_the_clocks_of_the_plant(string? start, string meant)
    {
        settings["timeZone"] = "Europe/Berlin";
        if (start is not null)
            settings["start"] = start;
        Assert.Equal(
            Date(meant),
            Read("Order,Machine,Duration,Release\nA,Saw,5,2027-05-03T06:00:00Z\n").Calendar!.Start
        );
    }

    private static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private Problem Read(string table) =>
        ProblemFile.Read(sandbox.Write("o.csv", table), new() { Note = notes.Add, Settings = settings });
}
