package dev.headroom.benchmarks.real;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import net.coobird.thumbnailator.Thumbnails;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Makes pictures of invoices, and thumbnails of photos. */
@RestController
class ImageController {

    private static final int DPI = 300;
    private static final int THUMBNAIL_PIXELS = 200;

    private final byte[] invoice;

    ImageController(@Value("${shop.data}") String data) throws IOException {
        this.invoice = Files.readAllBytes(Path.of(data, "invoice.pdf"));
    }

    @GetMapping(path = "/invoice.png", produces = MediaType.IMAGE_PNG_VALUE)
    byte[] invoice() throws IOException {
        try (PDDocument document = Loader.loadPDF(invoice)) {
            BufferedImage page = new PDFRenderer(document).renderImageWithDPI(0, DPI);
            ByteArrayOutputStream png = new ByteArrayOutputStream();
            ImageIO.write(page, "png", png);
            return png.toByteArray();
        }
    }

    @PostMapping(path = "/thumbnails", produces = MediaType.IMAGE_PNG_VALUE)
    byte[] thumbnail(@RequestParam MultipartFile photo) throws IOException {
        try (InputStream in = photo.getInputStream()) {
            ByteArrayOutputStream png = new ByteArrayOutputStream();
            Thumbnails.of(in)
                    .size(THUMBNAIL_PIXELS, THUMBNAIL_PIXELS)
                    .outputFormat("png")
                    .toOutputStream(png);
            return png.toByteArray();
        }
    }
}
