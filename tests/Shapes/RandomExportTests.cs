namespace Punctual.Tests;

public class RandomExportTests
{
    [Fact]
    public void A_shop_in_any_mix_of_shapes_reads_back_as_the_same_problem()
    {
        IEnumerable<string?> Families(Problem problem) =>
            problem.Jobs.SelectMany(job => job.Operations).Select(step => step.Family);
        for (int seed = 0; seed < 200; seed++)
        {
            var shop = new RandomExport(seed);
            Problem read = shop.Export.Read(shop.Mapping);
            Assert.Equal($"{seed}: {Export.Outline(shop.Problem)}", $"{seed}: {Export.Outline(read)}");
            Assert.Equal(Families(shop.Problem), Families(read));
        }
    }
}
