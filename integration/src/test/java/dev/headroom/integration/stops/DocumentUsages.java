package dev.headroom.integration.stops;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import net.coobird.thumbnailator.Thumbnails;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;

/** Libraries that build a whole document in memory. Each small call writes one and reads it back. */
final class DocumentUsages {

    private static final int ENDLESS = 1_000_000;

    private DocumentUsages() {}

    static Usage poi() {
        return SimpleUsage.of(
                () -> {
                    try (XSSFWorkbook read = new XSSFWorkbook(new ByteArrayInputStream(workbook(1)))) {
                        return read.getSheetAt(0).getRow(0).getCell(1).getStringCellValue();
                    }
                },
                () -> workbook(ENDLESS));
    }

    private static byte[] workbook(int rows) throws IOException {
        try (XSSFWorkbook workbook = new XSSFWorkbook()) {
            Sheet sheet = workbook.createSheet();
            for (int number = 0; number < rows; number++) {
                Row row = sheet.createRow(number);
                row.createCell(0).setCellValue(number);
                row.createCell(1).setCellValue(("row " + number).repeat(100));
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            workbook.write(out);
            return out.toByteArray();
        }
    }

    static Usage pdfBox() {
        return SimpleUsage.of(
                () -> {
                    try (PDDocument read = Loader.loadPDF(pdf(1))) {
                        return read.getPage(0).getMediaBox().toString();
                    }
                },
                () -> pdf(ENDLESS));
    }

    private static byte[] pdf(int pages) throws IOException {
        try (PDDocument document = new PDDocument()) {
            for (int number = 0; number < pages; number++) {
                PDPage page = new PDPage();
                document.addPage(page);
                try (PDPageContentStream content =
                        new PDPageContentStream(document, page, PDPageContentStream.AppendMode.OVERWRITE, false)) {
                    content.addRect(10, 10, 100, 100);
                    content.fill();
                }
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            document.save(out);
            return out.toByteArray();
        }
    }

    static Usage thumbnailator() throws IOException {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(16, 16, BufferedImage.TYPE_INT_RGB), "png", png);
        return SimpleUsage.of(() -> resize(png.toByteArray(), 8), () -> resize(png.toByteArray(), 20_000));
    }

    private static int resize(byte[] png, int pixels) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Thumbnails.of(new ByteArrayInputStream(png)).size(pixels, pixels).toOutputStream(out);
        return ImageIO.read(new ByteArrayInputStream(out.toByteArray())).getWidth();
    }

    /** One parser serves every call, as it would from a pool. A DOM grows with no checkpoint, so it keeps many. */
    static Usage xml() throws Exception {
        DocumentBuilder parser = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder();
        String line = "<line sku='a'>one</line>";
        return SimpleUsage.of(
                () -> parser.parse(Documents.of("<order xmlns='urn:shop'>" + line + line + "</order>"))
                        .getDocumentElement()
                        .getTextContent(),
                () -> Usage.hoard(() -> parser.parse(Documents.of("<order>" + line.repeat(100) + "</order>"))));
    }
}
