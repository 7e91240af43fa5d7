using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Punctual.Bench;

/// <summary>
/// Plots the mean primal gap against time. It is (cost − best known) over the larger of the two, and 100% while there
/// is no schedule, so that one poor run or a best known cost of 0 does not hide the rest.
/// </summary>
internal static class CostPlot
{
    private const double FirstSecond = 0.1;
    private const int Points = 40;

    public static void Write(string path, Family family, (string Name, Row[] Rows)[] methods)
    {
        var plot = new PlotModel
        {
            Title = family.Title,
            TitleFontSize = 12,
            DefaultFont = "sans-serif",
            DefaultFontSize = 11,
            Background = OxyColors.White,
        };
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "seconds",
                Minimum = FirstSecond,
                Maximum = family.Seconds,
            }
        );
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = "mean primal gap, %",
                MajorGridlineStyle = LineStyle.Solid,
                MinimumPadding = 0.05,
                MaximumPadding = 0.05,
                MinimumRange = 0.1,
            }
        );
        plot.Legends.Add(
            new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop }
        );
        foreach ((int k, (string name, Row[] rows)) in methods.Index())
        {
            var series = new LineSeries
            {
                Title = name,
                Color = k == 0 ? OxyColors.SteelBlue : OxyColors.Chocolate,
                LineStyle = k == 0 ? LineStyle.Solid : LineStyle.Dash,
            };
            series.Points.AddRange(
                from i in Enumerable.Range(0, Points + 1)
                let time = FirstSecond * Math.Pow(family.Seconds / FirstSecond, (double)i / Points)
                select new DataPoint(time, rows.Average(row => PrimalGap(row, i == Points ? double.MaxValue : time)))
            );
            plot.Series.Add(series);
        }

        File.WriteAllText(path, SvgExporter.ExportToString(plot, 440, 250, isDocument: false));
    }

    private static double PrimalGap(Row row, double time) =>
        row.Steps.Where(step => step.Seconds <= time).Select(step => (decimal?)step.Cost).LastOrDefault() switch
        {
            null => 100,
            { } cost when cost == row.BestKnown => 0,
            { } cost => (double)(100 * (cost - row.BestKnown) / Math.Max(Math.Abs(cost), Math.Abs(row.BestKnown))),
        };
}
