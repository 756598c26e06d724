package dev.headroom.benchmarks.real;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** Writes the shop's database and its invoice into a folder. */
public final class SampleData {

    public static final int PRODUCTS = 400_000;

    private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
    private static final int BATCH = 10_000;

    private SampleData() {}

    public static void main(String[] args) throws IOException, SQLException {
        Path folder = Path.of(args[0]);
        products(folder.resolve("products"));
        invoice(folder.resolve("invoice.pdf"));
    }

    private static void products(Path file) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:file:" + file, "sa", "");
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    create table product (
                        id bigint primary key, name varchar(40), description varchar(300), cents bigint)""");
            for (int first = 1; first <= PRODUCTS; first += BATCH) {
                statement.execute("""
                        insert into product
                        select x, 'Product ' || x, rpad('Item ' || x, 300, ' is well made and lasts.'), mod(x * 37, 10000)
                        from system_range(%s, %s)""".formatted(first, first + BATCH - 1));
            }
        }
    }

    /** Embeds the font, so that rendering does not depend on those of the machine. */
    private static void invoice(Path file) throws IOException {
        try (PDDocument document = new PDDocument();
                InputStream font = PDDocument.class.getResourceAsStream(FONT)) {
            PDPage page = new PDPage(PDRectangle.A4);
            document.addPage(page);
            try (PDPageContentStream text = new PDPageContentStream(document, page)) {
                text.beginText();
                text.setFont(PDType0Font.load(document, font), 11);
                text.newLineAtOffset(60, 780);
                for (int line = 1; line <= 40; line++) {
                    text.showText("Line " + line + ": one product, well made, at " + line * 37 + " cents");
                    text.newLineAtOffset(0, -18);
                }
                text.endText();
            }
            document.save(file.toFile());
        }
    }
}
