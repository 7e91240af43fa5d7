using System.IO.Compression;
using System.Security.Cryptography;

namespace Punctual.Server;

/// <summary>Files, problems and plans by their hashes. A blob is stored before any row that names it.</summary>
internal sealed class Blobs(Database database)
{
    public static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new BrotliStream(packed, CompressionLevel.Fastest))
            stream.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Unpack(byte[] packed)
    {
        using var stream = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }

    public async Task<string> Put(byte[] bytes)
    {
        string hash = HashOf(bytes);
        await using Store store = database.NewStore();
        await store.Database.ExecuteSqlAsync(
            $"INSERT INTO blobs (hash, bytes) VALUES ({hash}, {Pack(bytes)}) ON CONFLICT DO NOTHING"
        );
        return hash;
    }

    public async Task<byte[]> Get(string hash) =>
        await Find(hash) ?? throw new InvalidOperationException($"the database has lost the blob {hash}");

    public async Task<byte[]?> Find(string hash)
    {
        await using Store store = database.NewStore();
        IQueryable<BlobRecord> found = store.Blobs.Where(blob => blob.Hash == hash);
        return await found.Select(blob => blob.Bytes).SingleOrDefaultAsync() is { } packed ? Unpack(packed) : null;
    }
}
